await document.fonts.ready;
window.print();

export {};
