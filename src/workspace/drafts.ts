// The dashboard's unsaved visits: a file for each drive, in a folder for each log.

import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { idOf } from '../log/kinds.js';
import { sha256 } from '../log/store/entries.js';
import type { Draft, DraftSlot } from '../register/draft.js';
import { parseDraft } from '../register/draft.js';
import { hasNews } from '../visit/visit.js';

function unlessFailed<Result>(work: () => Result, otherwise: Result): Result {
  try {
    return work();
  } catch {
    // A full or read-only disk must not stop a reading. The screen says that the draft is not safe.
    return otherwise;
  }
}

export class DraftFolder {
  private readonly folder: string;

  constructor(dataFolder: string, logPath: string) {
    this.folder = join(dataFolder, 'drafts', idOf(sha256(resolve(logPath))));
  }

  /** `names` are those that the drive's entries are filed under. Its id may have been another when the draft was stored. */
  slot(names: string[]): DraftSlot {
    const paths = names.map((name) => join(this.folder, `${encodeURIComponent(name).replaceAll('*', '%2A')}.json`));
    const [path = ''] = paths;
    return {
      get: () => paths.map((each) => unlessFailed(() => readFileSync(each, 'utf8'), null)).find(Boolean) ?? null,
      put: (text) =>
        unlessFailed(() => {
          mkdirSync(this.folder, { recursive: true });
          // A kill in mid-write must leave the draft before it whole.
          const partial = `${path}.${process.pid}`;
          writeFileSync(partial, text, { flush: true });
          renameSync(partial, path);
          return true;
        }, false),
      remove: () => unlessFailed(() => paths.forEach((each) => void rmSync(each, { force: true })), undefined),
    };
  }

  /** Each draft, without its rings, by the name of its drive. */
  all(): Map<string, Draft> {
    const files = unlessFailed(() => readdirSync(this.folder), []).filter((file) => file.endsWith('.json'));
    return new Map(
      files.flatMap((file) => {
        const name = decodeURIComponent(file.slice(0, -'.json'.length));
        const draft = parseDraft(this.slot([name]).get(), false);
        return draft && hasNews(draft.visit) ? [[name, draft]] : [];
      }),
    );
  }
}
