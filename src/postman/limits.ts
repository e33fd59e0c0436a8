// The sizes that Postman's API description allows.

export const MEGABYTE = 1_000_000;

export const LARGEST_COLLECTION = 100 * MEGABYTE;
export const SHRINK_COLLECTION =
  "Leave out the saved examples with --no-examples, or choose operations with --tag.";

/** The limit for a file in Spec Hub. A new file may have 12 MB, but it could then never be updated. */
export const LARGEST_SPEC_FILE = 10 * MEGABYTE;
