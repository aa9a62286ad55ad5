/** An address, datapoint type or value that KNX cannot carry. The message is for the user. */
export class KnxError extends Error {}
