//! Where the functions that lowered code calls are defined.

use swc_core::{
    common::{DUMMY_SP, Mark, SyntaxContext},
    ecma::{
        ast::*,
        transforms::base::helpers::{generated, inject_helpers},
        utils::{ExprFactory, prepend_stmts},
        visit::{VisitMut, VisitMutWith},
    },
};

use crate::{lower::take_imports, options::HelperPlace};

/// A script that adds the named helpers to the object `global`. Apps on one page share it.
pub fn helper_library(global: &str, names: &[String]) -> String {
    let wanted: Vec<_> = generated::ALL.iter().filter(|helper| names.iter().any(|name| name == helper.local)).collect();
    let needed = generated::ALL
        .iter()
        .filter(|helper| wanted.iter().any(|it| it.name == helper.name || it.deps.contains(helper.name)));
    let definitions: String = needed.map(|helper| helper.source).collect();
    let exports: String = wanted.iter().map(|helper| format!("shared.{0} = {0};\n", helper.local)).collect();
    format!("(function (shared) {{\n{definitions}\n{exports}}})(self.{global} = self.{global} || {{}});\n")
}

/// Returns the names of the helpers that are left to the shared library.
pub(crate) fn place(program: &mut Program, place: &HelperPlace, unresolved: Mark) -> Vec<String> {
    let mut injected = Program::Module(Module::default());
    injected.mutate(inject_helpers(unresolved));
    let imports = take_imports(&mut injected, |_| true);
    let (Program::Module(module), Program::Module(injected)) = (program, injected) else { return Vec::new() };
    let definitions = injected.body.into_iter();
    match place {
        HelperPlace::Top => prepend_stmts(&mut module.body, definitions),
        HelperPlace::Wrapper => {
            let mut wrapper = Wrapper { length: 0, helpers: None };
            module.visit_mut_with(&mut wrapper);
            wrapper.helpers = Some(definitions.filter_map(ModuleItem::stmt).collect());
            module.visit_mut_with(&mut wrapper);
            prepend_stmts(&mut module.body, wrapper.helpers.unwrap_or_default().into_iter().map(Into::into));
        }
        HelperPlace::Shared(global) => {
            let locals: Vec<Ident> =
                imports.iter().flat_map(|it| &it.specifiers).map(|it| it.local().clone()).collect();
            let global = Ident::new(global.as_str().into(), DUMMY_SP, SyntaxContext::empty().apply_mark(unresolved));
            enclose(module, &global, &locals);
            return locals.iter().map(|local| local.sym.to_string()).collect();
        }
    }
    Vec::new()
}

/// Wraps a script in a function that takes the helpers as its parameters.
fn enclose(module: &mut Module, global: &Ident, locals: &[Ident]) {
    let stmts = module.body.drain(..).filter_map(ModuleItem::stmt).collect();
    let params = locals.iter().map(|local| Param::from(Pat::from(local.clone()))).collect();
    let function = Function { params, body: Some(FunctionBody { stmts, ..Default::default() }), ..Function::default() };
    let args = locals.iter().map(|local| global.clone().make_member(local.sym.clone().into()).as_arg()).collect();
    let callee = FnExpr { ident: None, function: Box::new(function) }.as_callee();
    module.body.push(CallExpr { callee, args, ..CallExpr::default() }.into_stmt().into());
}

/// The longest outermost function is the wrapper. A first visit measures it, and a second gives it the helpers.
struct Wrapper {
    length: u32,
    helpers: Option<Vec<Stmt>>,
}

impl VisitMut for Wrapper {
    fn visit_mut_function(&mut self, function: &mut Function) {
        let length = function.span.hi.0 - function.span.lo.0;
        self.length = self.length.max(length);
        if let Some(body) = &mut function.body
            && let Some(helpers) = self.helpers.take_if(|_| length == self.length)
        {
            prepend_stmts(&mut body.stmts, helpers.into_iter());
        }
    }
}
