// The errors that a request to the host may end with.

/** The host would not do as it was asked. */
export class Refusal extends Error {}

/** The server is gone. */
export class NoAnswer extends Refusal {}

/** The host has dropped a run to make room for others. */
export class Forgotten extends Refusal {}
