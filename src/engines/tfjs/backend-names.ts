// The declarations of tfjs-core use these without saying so. They reach users through this file's declarations.
/// <reference types="long" preserve="true" />
/// <reference lib="dom" preserve="true" />

/** Only 'float64' is in double precision. This file does not load tfjs. */
export const TENSOR_BACKENDS = ['float64', 'cpu', 'tensorflow'] as const;
export type TensorBackend = (typeof TENSOR_BACKENDS)[number];
