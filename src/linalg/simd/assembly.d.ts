/** An AssemblyScript file imports as its WebAssembly binary, in base 64: see config/assembly.js. */
declare module '*.as' {
  const binary: string;
  export default binary;
}
