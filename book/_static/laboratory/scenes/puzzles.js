// The sandbox's puzzles, and the words for the outcome of a run.
// A judge sees a run only once it has been played to its end. It keeps `notes` between runs.
/* global NEURONS, STEPS, decimals, diagnose, inputsAtTheBottom, sum */
/* exported PUZZLES, outcomeInWords */
"use strict";

const PUZZLES = {
  who: {
    task: "Switch the picture by showing it to 100 neurons or fewer.",
    hint: "Under “Who sees it”, try the lowest. With nobody beneath them, they can hold a picture.",
    settings: { who: "highest", count: 100 },
    judge({ shown, end }) {
      if (end !== "switched") return "Not solved.";
      return sum(shown) <= 100 ? "Solved!" : "Not solved: that was more than 100 neurons.";
    },
  },

  fewest: {
    task: "Switch the picture with as few neurons as you can.",
    hint: "Start with a fifth, the lowest 100, and work down. Then paint, and try another network.",
    settings: { who: "lowest", count: 0 },
    judge({ shown, end, memory }, notes) {
      if (notes.memory !== memory) Object.assign(notes, { memory, best: Infinity });
      if (end === "switched") notes.best = Math.min(notes.best, sum(shown));
      if (notes.best === Infinity) return "No record yet for this network.";
      return `Your record for this network is ${notes.best} neurons.`;
    },
  },

  ruin: {
    task: "With the sliders under “Network”, make it keep the old picture. Then make it lose both.",
    hint: "Under “Network”, turn the temperature right up. Then turn the edges right down.",
    settings: { who: "lowest", count: 100 },
    judge({ shown, end }, notes) {
      if (!shown.every((isShown, i) => isShown === i < NEURONS / 5)) {
        return "Not solved: show the picture to the lowest 100 neurons.";
      }
      if (end !== "stuck" && end !== "lost") return "That was neither kind of failure.";
      notes[end] = true;
      if (notes.stuck && notes.lost) return "Solved! You have found both ways to fail.";
      return `That is one way. Now ${end === "stuck" ? "lose both" : "keep the old picture"}.`;
    },
  },
};

function outcomeInWords({ memory, shown, end, curves }) {
  const ends = {
    switched: "It switched to the new picture",
    stuck: "It kept the old picture",
    lost: "It lost both pictures",
    between: "It ended with neither picture whole",
  };
  const [fresh, old, theory] = [curves.fresh, curves.old, curves.theory].map((m) => decimals(m.at(-1)));
  const result =
    `${ends[end]}. Its overlap, or likeness, is ${fresh} with the new and ${old} with the ` +
    `old. The theory's average for the new is ${theory}.`;
  return end === "switched" ? result : `${result} ${reasonInWords(memory, shown)}`;
}

function reasonInWords(memory, shown) {
  if (!shown.includes(true)) return "No neuron was shown the new picture.";
  const { cause, holdouts, enough } = diagnose(memory, shown);
  const cure = `Showing the lowest ${enough} switches this network.`;
  const reasons = {
    thin:
      "This network cannot hold the new picture even if every neuron is shown it. Its very lowest " +
      `neurons have ${inputsAtTheBottom(memory).toFixed(1)} inputs each, on average, to hold ` +
      `${memory.patterns} patterns.`,
    slow: `This network is slow: given ${4 * STEPS} steps, it does switch.`,
    outvoted: `The shown neurons were outvoted: too many of their inputs come from the rest. ${cure}`,
    stalled:
      `In this network ${holdouts} neurons that were not shown listen mostly to each other, and ` +
      `resist. ${cure}`,
    close: `Counting edges does not explain this one. ${cure}`,
  };
  return reasons[cause];
}
