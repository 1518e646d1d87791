/** The binary of the module that blake3.wat.js spells out. */
declare const binary: Uint8Array;
export default binary;
