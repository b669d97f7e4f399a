export const EXPORT_TARGETS = ['python', 'matlab', 'julia', 'sif', 'nl', 'c'] as const;
export type ExportTarget = (typeof EXPORT_TARGETS)[number];
