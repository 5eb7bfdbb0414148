import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { plainMessageOf } from '../../../../errors.js';
import { TOKEN_KEY } from '../../../api.js';
import { takeToken } from '../../log-link.js';
import { addressIn, codesSeen } from '../../scanner.js';
import { Problem } from '../notes.js';

const OTHER_SERVER =
  "That code is for another address than this page's. Start `beltsonic web` on the same port again, or use Export.";

interface ScanProps {
  onDrive(address: string): void;
  /** The code was that of the server which this page came from, and its token has been kept. */
  onServer(): void;
  onClose(): void;
}

export function Scan({ onDrive, onServer, onClose }: ScanProps): VNode {
  const video = useRef<HTMLVideoElement>(null);
  const [problem, setProblem] = useState<string | null>(null);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the camera must not restart each time that the page is drawn
  useEffect(() => {
    const stop = new AbortController();
    const scan = async (): Promise<void> => {
      for await (const code of video.current ? codesSeen(video.current, stop.signal) : []) {
        const address = addressIn(code);
        if (address !== null) return onDrive(address);
        if (takeToken(code)) return onServer();
        setProblem(code.includes(`${TOKEN_KEY}=`) ? OTHER_SERVER : "That code is not a drive's label.");
      }
    };
    scan().catch((error: unknown) => setProblem(plainMessageOf(error)));
    return () => stop.abort();
  }, []);
  return (
    <section class="card scan">
      <h3>Hold the label's code in the picture</h3>
      <Problem text={problem} />
      <video ref={video} muted playsInline />
      <button type="button" onClick={onClose}>
        Cancel
      </button>
    </section>
  );
}
