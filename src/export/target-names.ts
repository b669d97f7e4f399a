export const EXPORT_TARGETS = ['python', 'matlab', 'julia', 'sif', 'nl'] as const;
export type ExportTarget = (typeof EXPORT_TARGETS)[number];
