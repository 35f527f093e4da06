// Libraries of any size and of several makes. Each defines the diode `part0`, and much that nothing uses.

const compact = (k) =>
  `.model part${k} d is=${1 + (k % 9)}e-14 n=1.05 rs=0.5 cjo=2p vj=0.75 m=0.33 tt=5n bv=100 ibv=100u eg=1.11 xti=3`;

export const MAKES = {
  "compact models": compact,
  "layered models": (k) => `.material stuff${k} si taun=${1 + (k % 9)}u taup=1u
.model part${k} pn width=100u length=100u
+ layer stuff${k} t=1u na=1e18
+ layer stuff${k} t=2u nd=1e16`,
  subcircuits: (k) => `.subckt part${k} a c params: rs=${1 + (k % 9)}
.model core d is=1e-14 n=1.05
R1 a b {rs}
D1 b c core
C1 a c 1p
.ends`,
  "formulas in braces": (k) => `.param is${k}={1e-14 * (1 + ${k} / 1e5)} rs${k}={0.5 + is${k} * r}
.model part${k} d is={is${k} * exp((temper - 27) / 40)} rs={2 * rs${k}} n={1 + ${k % 9} / 100}`,
};

export function library(make, bytes) {
  const cards = [compact(0)];
  for (let size = 0; size < bytes; size += cards.at(-1).length + 1) cards.push(MAKES[make](cards.length));
  return cards.join("\n");
}

export const studyWith = (library, runs) => `A diode from a library
${library}
.param r=1
V1 a 0 5
R1 a b {r}
D1 b 0 part0
.step param r 1 ${runs} 1
.op
`;
