export const MAX_FILE_BYTES = 50 * 1024 * 1024;
export const MAX_NESTING = 100;
