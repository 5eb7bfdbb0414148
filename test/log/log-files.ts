import { dirname, join } from 'node:path';
import { Sqlite } from '../../src/log/store/sqlite.js';
import { run, scratchFolder } from '../support/command.js';

export function newLogPath() {
  return join(scratchFolder(), 'audit.sqlite');
}

/** The built command, working in a folder with a log of its own. */
export function commandOnNewLog() {
  const path = newLogPath();
  const folder = dirname(path);
  return { path, folder, beltsonic: (...args: string[]) => run([...args, '--log', path], { cwd: folder }) };
}

/** Changes a log as someone with an SQLite editor could. */
export function tamper(path: string, sql: string) {
  const database = new Sqlite(path);
  const trigger = () => database.get("SELECT name FROM sqlite_schema WHERE type = 'trigger'")?.name;
  while (trigger()) database.exec(`DROP TRIGGER ${trigger()}`);
  database.exec(sql);
  database.close();
}
