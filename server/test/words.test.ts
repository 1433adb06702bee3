import { expect, test } from "vitest";
import { plural, singular } from "../src/syntax/words";

test.each(["row", "branch", "coach", "cache", "entry", "key", "cookie", "box", "hash", "class", "status", "cause"])(
  "%s comes back from its plural",
  (word) => expect(singular(plural(word))).toBe(word),
);

test.each(["status", "address", "analysis", "data"])("%s is left as it is", (word) =>
  expect(singular(word)).toBe(word),
);
