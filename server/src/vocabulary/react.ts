// The functions and classes of React, as code spells them.

export const COMPONENT_WRAPPER = /^(React\.)?(memo|forwardRef)$/;
export const COMPONENT_BASE = /^(\w+\.)?(Pure)?Component$/;
/** Calls that only a component or a hook makes. */
export const RENDER_CALL = /^(React\.)?(createElement|use[A-Z]\w*)$/;
/** Hooks whose last argument lists the values on which they depend. */
export const HOOK_WITH_DEPENDENCIES = /^(React\.)?use(\w*Effect|Memo|Callback|ImperativeHandle)$/;

/** Elements that hand their value to the components below them. */
export const CONTEXT_PROVIDER = /Provider$|Context$/;
