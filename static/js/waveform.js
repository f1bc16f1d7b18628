// Draws a recording: the caller above, all others below.

/** @typedef {{length_ms: number, live: boolean, gaps: {from_ms: number, to_ms: number}[], caller: number[], others: number[]}} Waveform */

const FULL_SCALE = 32768;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Waveform | undefined} waveform
 */
export function drawWaveform(canvas, waveform) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const { width, height } = canvas;
  const pen = canvas.getContext("2d");
  if (!pen || !waveform?.length_ms) return;
  // One mid tone for each side stands out in both themes.
  for (const [lane, peaks] of [waveform.caller, waveform.others].entries()) {
    pen.fillStyle = lane ? "#3585e4" : "#1a9660";
    const step = width / peaks.length;
    for (const [index, peak] of peaks.entries()) {
      const tall = Math.max(1, (Math.sqrt(peak / FULL_SCALE) * height) / 2); // the root keeps a whisper visible
      pen.fillRect(Math.floor(index * step), (height * (1 + 2 * lane)) / 4 - tall / 2, Math.ceil(step), tall);
    }
  }
  pen.fillStyle = "#e5484d";
  for (const gap of waveform.gaps) {
    const [left, right] = [gap.from_ms, gap.to_ms].map((at) => (at / waveform.length_ms) * width);
    for (let top = 0; top < height; top += 6) pen.fillRect(left, top, Math.max(2, right - left), 2);
  }
}
