//! Literals that the preset leaves alone, though an old parser would refuse the whole file for one of them.

use swc_core::{
    common::{DUMMY_SP, Mark, SyntaxContext},
    ecma::{
        ast::{CallExpr, Expr, Ident, Lit, Number, Regex, Str},
        utils::ExprFactory,
        visit::{VisitMut, VisitMutWith},
    },
};
use swc_ecma_preset_env::{Version, Versions};

pub(crate) struct Literals {
    globals: SyntaxContext,
    lacks_big_int: bool,
    pub big_ints: Vec<String>,
}

impl Literals {
    pub fn new(targets: &Versions, unresolved: Mark) -> Self {
        let first_with_big_int = [
            (targets.chrome, 67),
            (targets.android, 67),
            (targets.edge, 79),
            (targets.firefox, 68),
            (targets.safari, 14),
            (targets.ios, 14),
            (targets.opera, 54),
            (targets.samsung, 10),
            (targets.ie, u16::MAX),
        ];
        let is_older = |(version, first): (Option<Version>, u16)| version.is_some_and(|it| it.major < first.into());
        let lacks_big_int = targets.is_any_target() || first_with_big_int.into_iter().any(is_older);
        Self { globals: SyntaxContext::empty().apply_mark(unresolved), lacks_big_int, big_ints: Vec::new() }
    }

    fn call(&self, name: &str, arguments: &[&str]) -> Expr {
        let callee = Ident::new(name.into(), DUMMY_SP, self.globals).as_callee();
        let args = arguments.iter().map(|text| Str::from(*text).as_arg()).collect();
        CallExpr { callee, args, ..CallExpr::default() }.into()
    }
}

/// As a call, such an expression throws only if it is reached, where libraries test for support.
fn is_beyond_preset(regex: &Regex) -> bool {
    regex.flags.contains('d') || regex.exp.contains("(?<=") || regex.exp.contains("(?<!")
}

impl VisitMut for Literals {
    fn visit_mut_expr(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Lit(Lit::BigInt(literal)) if self.lacks_big_int => {
                let digits = literal.value.to_string();
                self.big_ints.push(format!("{digits}n"));
                *expression = self.call("BigInt", &[&digits]);
            }
            Expr::Lit(Lit::Regex(regex)) if is_beyond_preset(regex) => {
                *expression = self.call("RegExp", &[&regex.exp, &regex.flags]);
            }
            _ => expression.visit_mut_children_with(self),
        }
    }

    /// Without its spelling, a number is printed with no separators and no binary or octal prefix.
    fn visit_mut_number(&mut self, number: &mut Number) {
        number.raw = None;
    }

    fn visit_mut_str(&mut self, string: &mut Str) {
        string.raw.take_if(|raw| raw.contains("\\u{") || raw.contains(['\u{2028}', '\u{2029}']));
    }
}
