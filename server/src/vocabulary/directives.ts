// The directives whose meaning is known. Code does not leave the reach of any other.

export const STRICT_DIRECTIVE = "use strict";

/** The file may use what exists only in a browser, and server code gets references in place of its exports. */
export const CLIENT_DIRECTIVE = "use client";

/** The file stays on the server, and may export only async functions, which the framework wraps. */
export const SERVER_DIRECTIVE = /^use (server|cache(: \w+)?)$/;

/** Hints to an optimiser, which change no result. */
export const HINT_DIRECTIVE = /^(use (no )?memo|use asm|ngInject)$/;

/** Directives that leave a function's parameters alone. Any other may have a compiler move, serialise or cache it. */
export const HARMLESS_DIRECTIVES = /^(use (strict|client|memo|no memo|no forget|babel)|ngInject|client-only)$/;
