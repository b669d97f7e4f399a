export { loadSif, type LoadOptions } from '../collection/load.js';
