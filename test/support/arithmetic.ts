/** Whether Node's Math is known to be the workbench's to the last bit. A compiler for ARM may fuse its operations. */
export const isUsualArithmetic =
  process.arch === "x64" && [11, 12, 13, 14].includes(Number.parseInt(process.versions.v8));
