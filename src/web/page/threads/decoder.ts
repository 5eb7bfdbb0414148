// The worker that reads QR codes. It is a file of its own, so that the page opens without it.

import library from 'jsqr';

// Its types describe a default export that the bundler has already unwrapped.
const jsQR = library as unknown as typeof library.default;

addEventListener('message', ({ data: { data, width, height } }: MessageEvent<ImageData>) => {
  postMessage(jsQR(data, width, height, { inversionAttempts: 'dontInvert' })?.data ?? null);
});
