import type { Model } from '../../model/model.js';
import type { DecodeOptions } from '../options.js';

/** What is needed to run a file's set-up again, at other parameters. */
export interface SifSource {
  readonly text: string;
  readonly options: DecodeOptions;
}

// Not a field of the model: a view copies those, and the file does not describe the view.
const sources = new WeakMap<Model, SifSource>();

export function withSource(model: Model, { text, options }: SifSource): Model {
  sources.set(model, { text, options: { ...options, sets: { ...options.sets } } });
  return model;
}

/** Undefined unless this very model was decoded from a SIF file. */
export function sourceOf(model: Model): SifSource | undefined {
  return sources.get(model);
}
