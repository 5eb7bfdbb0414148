import { InputError, messageOf } from '../../errors.js';

// Reads a label with the camera. Only what follows its # counts, so the address that it was printed with may be gone.

const WIDEST_PX = 800;
const REST_MS = 120;
const CAMERA_REFUSALS: Record<string, string> = {
  NotAllowedError: 'The camera is not allowed. Tap the icon beside the address, allow it, and tap Scan again.',
  NotFoundError: 'No camera was found. Choose the drive from the list.',
  NotReadableError: 'Another app has the camera. Close it, and tap Scan again.',
};

let decoderUrl: Promise<string> | null = null;

/** Once fetched, the decoder stays for as long as the page is open. */
export function fetchDecoder(): Promise<string> {
  decoderUrl ??= fetch('decoder.js').then(async (response) => {
    if (!response.ok) throw new Error(response.statusText);
    return URL.createObjectURL(new Blob([await response.text()], { type: 'text/javascript' }));
  });
  return decoderUrl.catch(() => {
    decoderUrl = null;
    throw new InputError('The scanner has not been loaded yet. Tap Scan once where there is a signal.');
  });
}

async function openCamera(): Promise<MediaStream> {
  if (!isSecureContext)
    throw new InputError('A browser gives the camera only to a secure address, one that begins https://.');
  return navigator.mediaDevices
    .getUserMedia({ video: { facingMode: 'environment', width: { ideal: 1280 } } })
    .catch((error: unknown) => {
      throw new InputError(
        (error instanceof DOMException && CAMERA_REFUSALS[error.name]) ||
          `The camera cannot be used: ${messageOf(error)}.`,
      );
    });
}

/** The middle of the picture, where the user holds the code. */
function squareOf(video: HTMLVideoElement, canvas: HTMLCanvasElement): ImageData | undefined {
  const { videoWidth, videoHeight } = video;
  const side = Math.min(videoWidth, videoHeight);
  const size = Math.min(WIDEST_PX, side);
  if (size === 0) return undefined;
  const drawing = Object.assign(canvas, { width: size, height: size }).getContext('2d', { willReadFrequently: true });
  drawing?.drawImage(video, (videoWidth - side) / 2, (videoHeight - side) / 2, side, side, 0, 0, size, size);
  return drawing?.getImageData(0, 0, size, size);
}

/** Shows the camera in `video`, and gives each code that it sees until `signal` aborts. */
export async function* codesSeen(video: HTMLVideoElement, signal: AbortSignal): AsyncGenerator<string> {
  const url = await fetchDecoder();
  const stream = await openCamera();
  const [decoder, canvas] = [new Worker(url), document.createElement('canvas')];
  try {
    video.srcObject = stream;
    video.play().catch(() => {});
    while (!signal.aborted) {
      const picture = squareOf(video, canvas);
      if (picture) decoder.postMessage(picture);
      const code = await new Promise<string | null>((resolve, reject) => {
        decoder.onmessage = ({ data }) => resolve(data);
        decoder.onerror = () => reject(new InputError('The scanner failed. Choose the drive from the list.'));
        if (!picture) resolve(null);
      });
      if (code && !signal.aborted) yield code;
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    }
  } finally {
    decoder.terminate();
    for (const track of stream.getTracks()) track.stop();
  }
}

/** The drive that a code describes, as the page's address has it. Null for any other code. */
export function addressIn(code: string): string | null {
  const address = /#(.+)/s.exec(code)?.[1];
  return address && /(^|&)(tag|label|belt|target|preset)=/.test(address) ? address : null;
}
