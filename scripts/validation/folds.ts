// Five-fold cross-validation.
export const FOLDS = 5;

/** Each fold's own items, and the rest, on which a value is chosen for them. */
export const foldsOf = <Item>(items: readonly Item[]) =>
  Array.from({ length: FOLDS }, (_, fold) => ({
    heldOut: items.filter((_, k) => k % FOLDS === fold),
    training: items.filter((_, k) => k % FOLDS !== fold),
  }));
