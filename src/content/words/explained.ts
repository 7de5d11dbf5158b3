/** Events carry numbers. These types keep a list of words in the order of what the numbers stand for. */

type Codes = Record<string, number>;

/** The names of a model's codes, each at its code's place. */
export type InOrderOf<Of extends Codes> = { readonly [Name in keyof Of as Of[Name]]: Name };

/** The same, with words for each. */
export type ExplainedCodes<Of extends Codes> = {
  readonly [Name in keyof Of as Of[Name]]: readonly [name: Name, text: string];
};

/** Words for each entry of a list that events refer to by index. */
export type ExplainedList<List> = { readonly [Index in keyof List]: readonly [name: List[Index], text: string] };
