import {
  binaryField,
  cyclotomicField,
  DECODERS,
  extensionField,
  GabidulinCode,
  Random,
  storageField,
} from "rankcode";

const FIELDS = [
  binaryField(32),
  binaryField(8),
  binaryField(64),
  binaryField(127),
  extensionField(3, 16),
  storageField(14),
  cyclotomicField(7),
];

export function choices() {
  return { fields: FIELDS.map(({ name, m }) => ({ name, m })), decoders: ["auto", ...DECODERS] };
}

function outcomeOf(code, received, decoder, message) {
  try {
    return code.decode(received, { decoder }).message.equals(message) ? "decoded" : "other";
  } catch (error) {
    if (error.code === "decoding-failed") return "failed";
    throw error;
  }
}

export function decode({ field: name, n, k, rank, decoder }) {
  const field = FIELDS.find((known) => known.name === name);
  const code = new GabidulinCode(field, { n: Number(n), k: Number(k) });
  const random = new Random();
  const [message, error] = [
    random.vector(field, code.k),
    random.error(field, code.n, Number(rank)),
  ];
  const codeword = code.encode(message);
  const received = codeword.add(error);

  const start = performance.now();
  const outcome = outcomeOf(code, received, decoder, message);
  const milliseconds = performance.now() - start;

  const columns = (word) => [...word].map((entry) => entry.coordinates().map(Number));
  const matrices = {
    codeword: columns(codeword),
    error: columns(error),
    received: columns(received),
  };
  return { matrices, radius: code.radius, outcome, milliseconds };
}
