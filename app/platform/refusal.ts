const statuses = {
  bad_request: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  conflict: 409,
  gone: 410,
  too_large: 413,
  unsupported_media_type: 415,
  invalid: 422,
  rate_limited: 429,
  github_unavailable: 503,
  unavailable: 503,
} as const;

export type RefusalCode = keyof typeof statuses;
export type FieldErrors = Record<string, string[]>;

/** What a caller is told when a request fails: a refusal, or a fault of the server. */
export type Problem = {
  status: number;
  code: RefusalCode | "internal";
  message: string;
  fields?: FieldErrors;
  retryAt?: Date;
};

/** An operation's "no", worded for the person who asked: the cause, then the next step. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly code: RefusalCode;
  readonly status: number;
  readonly fields?: FieldErrors;
  /** When trying again can succeed, if that is known. */
  readonly retryAt?: Date;

  constructor(
    code: RefusalCode,
    message: string,
    details: { fields?: FieldErrors; retryAt?: Date; cause?: unknown } = {},
  ) {
    super(message, { cause: details.cause });
    this.code = code;
    this.status = statuses[code];
    this.fields = details.fields;
    this.retryAt = details.retryAt;
  }

  // The web build and the command line's build each hold a copy of this class.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "Refusal";
  }
}

export function invalidField(field: string, message: string): Refusal {
  return new Refusal("invalid", message, { fields: { [field]: [message] } });
}

/** For a `catch` where going without is fine, as when GitHub will not answer about one item. */
export function nullIfRefused(error: unknown): null {
  if (error instanceof Refusal) return null;
  throw error;
}
