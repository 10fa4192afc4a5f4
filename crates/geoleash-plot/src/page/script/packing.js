// The numbers that packing.rs has put into text.

function unpack(text) {
  const { digits } = data;
  const [numbers, base] = [[], digits.length / 2];
  let [sum, weight] = [0, 1];
  for (const letter of text) {
    const digit = digits.indexOf(letter);
    sum += (digit % base) * weight;
    weight *= base;
    if (digit >= base) continue;
    numbers.push(sum % 2 ? (1 - sum) / 2 : sum / 2);
    [sum, weight] = [0, 1];
  }
  return numbers;
}

function unpackSums(text, step) {
  let sum = 0;
  return unpack(text).map((difference) => (sum += difference) * step);
}

function unpackPoints(text, step) {
  const all = unpackSums(text, step);
  return all.slice(0, all.length / 2).map((x, i) => [x, all[all.length / 2 + i]]);
}

