// The module that cvdash/frontend/declared.py writes.

export const FIELDS: Record<string, Field>;
/** Those that differ in the plane, or that only it has. */
export const PLANE_FIELDS: Record<string, Field>;
export const VIEW_KEYS: string[];
export const ELECTION: string;
export const PIN: string;
export const WORDS: Record<string, string>;
export const FORMATS: Record<string, { decimals: number; factor: number; suffix: string }>;
export const MINUS: string;
export const LOOKS: Look[];
export const COLORS: Record<"ink" | "grid" | "abstainers" | "voters" | "failed" | "torn", string>;
export const LAYOUT: any;
export const IMAGE_SIZES: Record<string, { width: number; height: number; scale: number; on_paper: boolean }>;
export const ENTITIES: Record<string, string>;
export const OUTLINES: Record<string, string>;
export const ICONS: Record<string, string>;
export const PLOTLY_PATH: string;
