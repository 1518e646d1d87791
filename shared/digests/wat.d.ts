/** The build compiles it. See scripts/wat.js. */
declare module '*.wat' {
  const binary: Uint8Array;
  export default binary;
}
