// The sandbox's settings, as the query of a link. Whatever is read from one is checked first.
/* global NEURONS, PICTURES, PUZZLES, WORM, range */
/* exported readLink, writeLink */
"use strict";

/** A drawing is a list of true and false. In a link it is an x, and a hexadecimal digit for every four. */
function pack(bits) {
  const digit = (i) => range(4).reduce((total, bit) => total | (bits[4 * i + bit] << bit), 0);
  return `x${range(Math.ceil(bits.length / 4)).map((i) => digit(i).toString(16)).join("")}`;
}

function unpack(text, n) {
  if (!new RegExp(`^x[0-9a-f]{${Math.ceil(n / 4)}}$`).test(text)) return undefined;
  return range(n).map((i) => Boolean((parseInt(text[1 + (i >> 2)], 16) >> i % 4) & 1));
}

function writeLink(settings) {
  const asText = (value) => (Array.isArray(value) ? pack(value) : value);
  const pairs = Object.entries(settings).map(([name, value]) => [name, asText(value)]);
  return `?${new URLSearchParams(pairs)}#the-sandbox`;
}

/** The settings in a query, with a default in place of each that is missing or `damaged`. */
function readLink(search, defaults) {
  const query = new URLSearchParams(search);
  const n = query.get("network") === "worm" ? WORM.length : NEURONS;
  const oneOf = (names) => (text) => names.find((name) => name === text);
  const orDrawing = (names, size) => (text) => oneOf(names)(text) ?? unpack(text, size);
  const between = (low, high, form = /^\d+$/) => (text) =>
    form.test(text) && low <= Number(text) && Number(text) <= high ? Number(text) : undefined;
  const readers = {
    seed: between(0, 999999),
    network: oneOf(["random", "worm"]),
    degree: between(5, 250),
    temperature: between(0.03, 100, /^\d+(\.\d+)?$/),
    patterns: between(2, 20),
    count: between(0, n),
    puzzle: oneOf(["none", ...Object.keys(PUZZLES)]),
    who: orDrawing(["lowest", "random", "highest"], n),
    old: orDrawing(Object.keys(PICTURES), NEURONS),
    fresh: orDrawing(Object.keys(PICTURES), NEURONS),
  };
  const [settings, damaged] = [{ ...defaults }, []];
  for (const [name, read] of Object.entries(readers)) {
    if (!query.has(name)) continue;
    const value = read(query.get(name));
    if (value === undefined) damaged.push(name);
    else settings[name] = value;
  }
  return { settings, damaged };
}
