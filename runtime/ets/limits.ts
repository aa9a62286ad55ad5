export const MIB = 1024 * 1024;

/** Projects are mostly manufacturers' help files and plug-ins, which are never unpacked. */
export const LARGEST_UPLOAD = 512 * MIB;
/** All the entries that one import inflates, together. They stream through, so this bounds time, not memory. */
export const LARGEST_UNPACKED = 2048 * MIB;
/** A CSV or XML export is read whole. One with all 65,535 addresses is about 10 MiB. */
export const LARGEST_EXPORT = 32 * MIB;
export const LARGEST_APPLY_BODY = 16 * MIB;
export const WORKER_HEAP_MIB = 192;
