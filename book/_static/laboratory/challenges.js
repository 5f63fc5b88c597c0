// Three challenges. Each has its settings, and a judge that comments on every run.
// A judge keeps its `notes` until the challenge is set up again.
/* exported CHALLENGES */
"use strict";

const SWITCHED = 0.8; // the overlap that the book calls very good
const GONE = 0.5; // and the one below which it is not even good

const FAIR = { old: "stripes", fresh: "face", patterns: 10, temperature: 0, degree: 80 };

const CHALLENGES = {
  who: {
    settings: { ...FAIR, choice: "highest", count: 100 },
    judge({ count, fresh }, notes) {
      notes.solved ||= count <= 100 && fresh > SWITCHED;
      if (notes.solved) return "Solved: a fifth of the neurons were enough.";
      return count > 100 ? "That is more than 100 neurons." : "It has not switched yet.";
    },
  },

  fewest: {
    settings: { ...FAIR, choice: "lowest", count: 150 },
    judge({ count, fresh, memory }, notes) {
      if (notes.memory !== memory) Object.assign(notes, { memory, best: Infinity });
      if (fresh > SWITCHED) notes.best = Math.min(notes.best, count);
      if (notes.best === Infinity) return "Nothing has switched this memory yet.";
      return `Your record for this memory is ${notes.best} neurons.`;
    },
  },

  ruin: {
    settings: { ...FAIR, choice: "lowest", count: 100 },
    judge({ isLowestFifth, fresh, old }, notes) {
      if (!isLowestFifth) return "Show the picture to the lowest 100 neurons.";
      notes.stubborn ||= old > SWITCHED;
      notes.forgetful ||= Math.abs(old) < GONE && Math.abs(fresh) < GONE;
      if (notes.stubborn && notes.forgetful) return "Solved: you have found both ways to fail.";
      if (notes.stubborn) return "You have made one that keeps the old picture. Now lose both.";
      if (notes.forgetful) return "You have made one that loses both. Now keep the old picture.";
      return "Neither kind yet.";
    },
  },
};
