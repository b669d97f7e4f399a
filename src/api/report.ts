export type { ProfileOptions } from '../report/profiles.js';
export { problemReport, resultsReport } from '../report/reports.js';
