import js from "@eslint/js";

// The type check knows which globals there are.
export default [js.configs.recommended, { rules: { "no-undef": "off", eqeqeq: "error" } }];
