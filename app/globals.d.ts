// The few globals that every JavaScript host has. The engine sees neither the DOM's nor Node's typings.
declare const performance: { now(): number };
declare class TextDecoder {
  constructor(encoding?: string, options?: { fatal?: boolean; ignoreBOM?: boolean });
  decode(bytes?: Uint8Array, options?: { stream?: boolean }): string;
}
declare class TextEncoder {
  encode(text: string): Uint8Array<ArrayBuffer>;
}
declare function structuredClone<T>(value: T): T;
declare function atob(encoded: string): string;
declare function btoa(binary: string): string;
