//! What constant folding, common subexpressions and algebraic identities apply to.

use super::builder::Builder;

const IDIOMS: &[&str] = &[
    // Constants.
    "li a, ?; li b, ?; ALU r, a, b; ALUI s, r, ?",
    "lui|auipc a, 0|1|524287|524288|1048575; addi|addiw b, a, ?; ALU r, b, v|a; ALU s, v, b",
    "li k, 0|1|-1|2|3|8|10|32|63|64; ALU r, v, k; ALU s, k, v",
    "li k, 0|1|-1|2|3|7|8|-8; div|divu|rem|remu|divw|divuw|remw|remuw|mul|mulh|mulhu r, v, k",
    "li one, 1|-1; slli k, one, 31|32|63|1..63; ALU r, v, k; ALU s, k, one",
    "addi|addiw t, v, ?; addi|addiw u, t, ?; addi|addiw r, u, ?; sub s, r, v",
    "andi|ori|xori t, v, ?; andi|ori|xori r, t, ?",
    // Identities.
    "ALU r, v, zero; ALU s, zero, v; ALUI t, zero, ?",
    "ALU r, v, v; ALU zero, r, v; ALUI s, v, 0",
    "mv t, v; ALU r, t, v; mv v, w; mv w, t",
    "sub t, zero, v; sub|add r, w|zero, t; xori u, v, -1; and|or|xor|add s, u, w|v",
    "add|xor|sub t, v, w; sub|xor r, t, v|w",
    "xor|sub t, v, w; sltiu r, t, 1; sltu s, zero, t; xori u, r|s, 1",
    "slt|sltu t, v, w; xori|addi u, t, 1|-1; and r, u, y; sltiu s, t, 1|2",
    // Common subexpressions, and some that only look it.
    "add r, v, w; ALU t, r, y; add s, v, w; sub u, v, w; sub q, w, v",
    "mul|xor r, v, w; addi v, v, 0|1; mul|xor s, v, w",
    "addw r, v, w; add s, v, w; slli t, v, 3; slliw u, v, 3; sh3add q, v, w",
    "div|divu q, v, w; rem|remu r, v, w; mul t, q, w; sub s, v, t",
    "divw|divuw q, v, w; remw|remuw r, v, w",
    // Known bits, and extensions that may be redundant.
    "ALU t, v, w; addiw r, t, 0; add.uw s, t, zero; zext.h|sext.h|sext.b u, t",
    "ALUI t, v, ?; addiw r, t, 0; add.uw s, t, zero; andi u, t, 1|63|127|255",
    "ALU t, v, w; srli|srai r, t, 1|6|7|8|16|31|32|63; sltiu|slti s, t, 0|1|2|64|65",
    "srli|srliw t, v, 0|1|31|32|33; srli u, w, 31|32|33; ALU p, t, u; addiw r, p, 0; srli s, p, 32",
    "add.uw t, v, zero; add.uw u, w, zero; mul|add|sub p, t, u; mulhu h, t, u; add.uw r, p, zero",
    "andi t, v, ?; andi u, w, ?; ALU p, t, u; andi r, p, 255|2047; sext.b|zext.h s, p",
    "slli t, v, 32|48|56; srli|srai r, t, 29..33|48|56",
    "slli|srli|srai|rori t, v, 0..63; slli|srli|srai|rori r, t, 0..63",
    "slliw|srliw|sraiw|roriw t, v, 0..31; slliw|srliw|sraiw|roriw|slli.uw r, t, 0..31",
    "andi n, w, 31|63|127; sll|srl|sra|sllw|srlw|sraw|rol|rorw|bset|bext r, v, n",
    "slli t, v, 13; srli u, v|w, 51|50; or|add|xor r, t, u",
    "sll t, v, n; xori m, n, -1|63; srli h, w, 1; srl u, h, m; or r, t, u",
    "slli t, v, 1..4; add r, t, w; addi s, r, ?",
    // Chains of 32-bit operations, whose high halves may or may not be needed.
    "addw|subw|mulw t, v, w; roriw u, t, 0..31; xor|and|or|andn p, u, t|y; addw r, p, v; ALU s, p, r",
    "roriw|addiw|slliw t, v, 0..31; roriw|addiw|addi u, w|v, 0..31; xor|and|or|andn|xnor|add p, t, u; xor|or|andn r, p|y, p|t",
    "addiw t, v, ?; slliw|srliw|sraiw u, t, 0..31; addw|add p, u, w; sraw|srlw|divuw|sltu r, p, t",
    "addw t, v, w; sh1add.uw|sh2add.uw|sh3add.uw|add.uw r, t, y; clzw|ctzw|cpopw|clz s, t",
];

/// Ways to make `T` from `V` with some bits known, at the widths where a rule stops holding.
const NARROWING: &[&str] = &[
    "srli|srai T, V, 31|32|32|33",
    "srli|srai T, V, 1|47|48|49|55|56|57|58|62|63",
    "srliw|sraiw|slliw T, V, 0|0|1|16|24|31",
    "slli|slli.uw T, V, 0|1|31|32|63",
    "andi|ori T, V, 1|31|63|127|128|255|256|2047|-1|-2048",
    "add.uw|addw T, V, zero",
    "zext.h|sext.h|sext.b|clz|ctzw|cpop T, V",
    "slt|sltu|bext|divuw|remuw|srlw|mulw T, V, y",
    "sd V, 0(P); lw|lwu|lwu|lh|lhu|lb|lbu T, 0(P)",
    "lw|lwu|lhu|lbu T, 128|132|136|140(P)",
];

/// What may be dropped or folded if enough is known of `t`.
const WIDENING: &[&str] = &[
    "addiw r, t, 0",
    "addiw r, t, 0|1|-1",
    "add.uw r, t, zero",
    "slli s, t, 32; srli|srai r, s, 32",
    "zext.h|sext.h|sext.b r, t",
    "andi r, t, 1|63|127|255|2047",
    "srli|srai r, t, 1|7|8|15|16|31|32|33|63",
    "slti|sltiu r, t, 0|1|2|64|128|255|256",
    "sll|srl|sraw|slt|sltu|min|maxu|div|mulh|mulhu r, y|t, t",
];

impl Builder {
    /// A value with known bits, or a result of two such, and then uses that depend on those bits.
    pub(super) fn known_bits(&mut self) {
        let pointer = self.any_global().to_string();
        let mut narrowed = |to, from| {
            let text = self.dice.pick(NARROWING).replace('P', &pointer);
            text.replace('T', to).replace('V', from)
        };
        let [alone, one, other] =
            [("t", "v"), ("p", "v"), ("q", "w")].map(|(to, from)| narrowed(to, from));
        let mut text = match self.dice.one_in(2) {
            true => alone,
            false => format!("{one}; {other}; add|sub|mul|or|xor|and|ALU t, p, q"),
        };
        for result in ["r1,", "r2,", "r3,"] {
            let widening = self
                .dice
                .pick(WIDENING)
                .replace(" r,", &format!(" {result}"));
            text += &format!("; {widening}");
        }
        self.pattern(&text);
    }

    pub(super) fn arithmetic_idiom(&mut self) {
        let idiom = self.dice.pick(IDIOMS);
        self.pattern(idiom);
    }

    pub(super) fn random_arithmetic(&mut self) {
        let len = self.dice.between(1, 12);
        let text = self.random_operations(len);
        self.pattern(&text);
    }

    /// Instructions on whatever the free registers hold.
    pub(super) fn random_operations(&mut self, len: i64) -> String {
        let operation = |_| {
            let [rd, a, b] = [(); 3].map(|()| self.any_free());
            match self.dice.below(8) {
                0..3 => format!("add|sub|xor|or|and|sltu|mul {rd}, {a}, {b};"),
                3..5 => format!("ALU {rd}, {a}, {b};"),
                5 => format!("ALUI {rd}, {a}, ?;"),
                6 => format!("mv {rd}, {a};"),
                _ => format!("addi {rd}, {rd}|zero, ?;"),
            }
        };
        (0..len).map(operation).collect()
    }
}
