import { asWords, type Wording, type Words } from './words.js';

/** A problem the user can act on. Its message is one or two lines that name the cause and the remedy. */
export class UserError extends Error {
  readonly words: Words;

  constructor(text: Wording, options?: ErrorOptions) {
    super(asWords(text).message, options);
    this.words = asWords(text);
  }
}

/** What was typed or read from a file cannot be used. */
export class InputError extends UserError {}

/** The meter gave nothing to trust: silence, a lost link, a clock that is off. */
export class NoReadingError extends UserError {}

/** The log or an output file cannot be written, or does not verify. */
export class StorageError extends UserError {}

/** Something the user should know that does not stop the work. `code` is stable, in kebab-case. */
export interface Warning {
  code: string;
  message: string;
  /** The same for a reader who has no command line, where it differs. */
  plain?: string;
}

export function warning(code: string, text: Wording): Warning {
  const { message, plain } = asWords(text);
  return plain === message ? { code, message } : { code, message, plain };
}

export function disagreement(text: Wording): Warning {
  return warning('inputs-disagree', text);
}

/** Something that is missing or wrong, as a value. `part` says where. */
export type Obstacle<Part extends string> = Words & { part: Part };

/** What a parser gives, or its refusal as a value. */
export function attempt<Result>(parse: () => Result): Result | InputError {
  try {
    return parse();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** A failure, for a reader who has no command line. */
export function plainMessageOf(error: unknown): string {
  return error instanceof UserError ? error.words.plain : messageOf(error);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failure, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

const READ_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  EISDIR: 'it is a folder. Name a file in it',
  EACCES: 'permission is denied. Ask its owner for read access',
};

export function unreadableFile(path: string, error: unknown): InputError {
  const problem = READ_PROBLEMS[codeOf(error) ?? ''] ?? `${messageOf(error)}. Check the path and the disk`;
  return new InputError(`Cannot read ${path}: ${problem}.`);
}
