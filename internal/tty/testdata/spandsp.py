"""Prints what spandsp's V.18 receiver reads in 8 kHz 16-bit Baudot on standard input.

Prints "missing" if the library is not installed.
"""
import ctypes as c
import sys

try:
    library = c.CDLL("libspandsp.so.2")
except OSError:
    sys.stdout.write("missing")
    sys.exit()

BAUDOT_45 = 1
FRAME_BYTES = 320


@c.CFUNCTYPE(None, c.c_void_p, c.c_void_p, c.c_int)
def put_text(_, text, length):
    sys.stdout.buffer.write(c.string_at(text, length))


library.v18_init.restype = c.c_void_p
receiver = c.c_void_p(library.v18_init(None, 0, BAUDOT_45, put_text, None))
# It holds text back until the carrier has gone.
sound = sys.stdin.buffer.read() + bytes(50 * FRAME_BYTES)
for at in range(0, len(sound), FRAME_BYTES):
    frame = sound[at:at + FRAME_BYTES]
    library.v18_rx(receiver, frame, len(frame) // 2)
