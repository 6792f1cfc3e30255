//! Big-integer arithmetic, as it is written for a processor without flags.

use super::builder::Builder;

/// Each takes a carry in `c`, and leaves a result in `s` and a carry in `c`.
const ADD_WITH_CARRY: &[&str] = &[
    "add t, a, b; sltu k, t, a|b; add s, t, c; sltu l, s, t|c; or|add c, k, l",
    "add t, a, c; sltu k, t, a|c; add s, t, b; sltu l, s, t|b; or|add c, k, l",
    "add t, a, b; add s, t, c; sltu l, s, t; sltu k, t, a|b; or|add|xor c, k, l",
    "add t, b, c; add s, a, t; sltu k, s, a; xor e, s, a; sltiu l, e, 1; and m, l, c; or c, k, m",
    "add s, a, c; sltu c, s, a|c",
    "addi t, a, ?; sltu k, t, a; add s, t, c; sltu l, s, t; or|add c, k, l",
];

const SUBTRACT_WITH_BORROW: &[&str] = &[
    "sltu k, a, b; sub t, a, b; sltu l, t, c; sub s, t, c; or|add c, k, l",
    "sub t, a, b; sltu k, a, t; sub s, t, c; sltu l, t, s; or|add c, k, l",
    "add t, b, c; sltu k, t, b|c; sltu l, a, t; sub s, a, t; or|add c, k, l",
    "sltu k, a, c; sub s, a, c; mv c, k",
    // The borrow as the high half of a 128-bit difference.
    "sltu k, a, b; sub t, a, b; sub n, zero, k; sltu l, t, c; sub s, t, c; sub h, n, l; srli c, h, 63",
    "add t, b, c; sltu k, t, b; sltu l, a, t; sub s, a, t; add n, k, l; sub h, zero, n; srli c, h, 63",
    "sub m, zero, c; sltu k, a, b; sub t, a, b; add s, t, m; sltu l, s, t; sub n, m, k; add h, n, l;
     srai g, h, 63; sub c, zero, g",
];

/// The same, with a whole word for a carry.
const MULTIPLY_ACCUMULATE: &[&str] = &[
    "mul l, a, b; mulhu h, a, b; add s, l, c; sltu k, s, l|c; add c, h, k",
    "mulhu h, a, b; mul l, a, b; add t, l, d; sltu k, t, l|d; add g, h, k; add s, t, c;
     sltu m, s, t|c; add c, g, m",
    "add t, d, c; sltu k, t, d|c; mulhu h, a, b; mul l, a, b; add s, t, l; sltu m, s, t|l;
     add g, h, k; add c, g, m",
    "mul l, a, b; mulhu h, a, b; add t, l, d; sltu k, t, l; add s, t, c; sltu m, s, t; add n, k, m;
     add c, h, n",
];

const IDIOMS: &[&str] = &[
    "add s, a, b; sltu k, s, a|b",
    "add s, a, a; sltu k, s, a; add r, k, b",
    "addw s, a, b; sltu k, s, a|b; add r, d, k",
    // 128-bit sums, differences and negation.
    "add l, a, b; sltu k, l, a|b; add t, ah, bh; add h, t, k",
    "add l, a, b; sltu k, l, a|b; add t, ah, k; add h, t, bh",
    "sltu k, a, b; sub t, ah, bh; sub h, t, k; sub l, a, b",
    "sltu k, zero, a; sub l, zero, a; add t, ah, k; sub h, zero, t",
    "addi l, a, 1; sltiu k, l, 1; add h, ah, k; or t, l, h; sltiu m, t, 1; add r, d, m",
    "sltiu k, a, 1; addi l, a, -1; sub h, ah, k",
    // A carry that is used twice, or as a mask.
    "add s, a, b; sltu k, s, a; add r, d, k; add q, e, k; sltu m, r, k; sltu n, q, e",
    "add s, a, b; sltu k, s, b; sub m, zero, k; and r, m, d; addi n, k, -1; and q, n, e; or p, q, r",
    "sltu k, a, b; sub s, a, b; sub m, zero, k; srai|srli n, m, 63; and t, n, d; add r, s, t",
    "sub s, a, b; srai|srli m, s, 63; and t, m, d; add r, s, t; sltu k, r, s",
    // Two chains at once, and a sum of many carries.
    "add s, a, b; add t, d, e; sltu k, s, a; sltu l, t, d; add r, t, k; add q, s, l",
    "add s, a, b; sltu k, s, a; add t, s, d; sltu l, t, s; add u, t, e; sltu m, u, t; add n, k, l;
     add|or r, n, m",
    // Both halves of a product.
    "mul l, a, b; mulhu|mulh|mulhsu h, a, b",
    "mulhu|mulh|mulhsu h, a, b; mul l, a, b; xor r, h, l",
    "mulhu|mulh h, a, a; mul l, a, a; mulh|mulhu g, a, a|b",
    "mul l, a, b; mulhu h, a, b; mul t, a, bh; mul u, ah, b; add g, h, t; add r, g, u",
];

impl Builder {
    pub(super) fn carry_idiom(&mut self) {
        let kinds = [
            IDIOMS,
            IDIOMS,
            ADD_WITH_CARRY,
            SUBTRACT_WITH_BORROW,
            MULTIPLY_ACCUMULATE,
        ];
        let idioms = self.dice.pick(&kinds);
        let idiom = self.dice.pick(idioms);
        self.pattern(idiom);
    }

    /// Several limbs, each of which takes the carry of the one before.
    pub(super) fn carry_chain(&mut self) {
        let kinds = [ADD_WITH_CARRY, SUBTRACT_WITH_BORROW, MULTIPLY_ACCUMULATE];
        let (mut steps, pointer) = (self.dice.pick(&kinds), self.any_global());
        let is_in_memory = self.free.len() < 16 || self.dice.one_in(2);
        let mut text = String::from(self.dice.pick(&["", "li c, 0;", "li c, 1;"]));
        for limb in 0..self.dice.between(2, if is_in_memory { 8 } else { 4 }) {
            if self.dice.one_in(12) {
                steps = self.dice.pick(&kinds);
            }
            let (step, offset) = (self.dice.pick(steps), 8 * limb);
            if is_in_memory {
                let [a, b] = [(); 2].map(|()| 8 * self.dice.between(16, 120));
                text += &format!("ld a{limb}, {a}({pointer}); ld b{limb}, {b}({pointer});");
            }
            text += &for_limb(step, limb);
            if is_in_memory {
                text += &format!("sd s{limb}, {offset}({pointer});");
            }
        }
        self.pattern(&text);
    }
}

/// Gives each variable but the carry a name of its own. All have one letter, unlike mnemonics.
fn for_limb(step: &str, limb: i64) -> String {
    let pieces = format!("{step};");
    let pieces = pieces.split_inclusive([' ', ',', ';', '|']);
    let rename = |piece: &str| match piece.as_bytes() {
        // `t0` and `t1` are registers.
        [b't', end] => format!("t_{limb}{}", *end as char),
        [name @ b'a'..=b'z', end] if *name != b'c' => {
            format!("{}{limb}{}", *name as char, *end as char)
        }
        _ => piece.into(),
    };
    pieces.map(rename).collect()
}
