//! Generates the dispatcher, which routes a call to a method, or else to the embedded components.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

use crate::method::{Kind, Method, Mutability};
use crate::runtime;
use crate::signature::Param;

/// A variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The entries of the runtime's `Methods` and `Embeds`, which have the same shape. `body` gets the
/// kind of method that an entry serves, and the entry's name and arguments, to pass the call on.
/// `outer` is the `Embedders` of whatever gets it next.
pub(crate) fn entries(
    outer: &TokenStream,
    body: impl Fn(Kind, TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    let rt = runtime();
    let calldata = local("calldata");
    let method = body(Kind::Method, quote!(dispatch::<#outer>), quote!(#calldata));
    let receive = body(Kind::Receive, quote!(receive), quote!());
    let fallback = body(Kind::Fallback, quote!(fallback), quote!());
    quote! {
        #[inline(always)]
        fn dispatch<__Outer: #rt::entry::Embedders>(&mut self, #calldata: #rt::entry::Calldata<'_>) { #method }
        #[inline(always)]
        fn receive(&mut self) { #receive }
        #[inline(always)]
        fn fallback(&mut self) { #fallback }
    }
}

/// The functions of `Methods`. The block's own methods come first, which is how they override.
pub(crate) fn expand(methods: &[Method]) -> TokenStream {
    let rt = runtime();
    let own = |kind| {
        let of_kind = methods.iter().filter(|method| method.kind == kind);
        of_kind.map(entry).collect::<TokenStream>()
    };
    let constructor = own(Kind::Constructor);
    let entries = entries(&quote!((Self, __Outer)), |kind, name, arguments| {
        let own = own(kind);
        quote!(#own #rt::entry::Embeds::#name(self, #arguments);)
    });
    quote!(#entries #constructor)
}

/// The code that runs a method: a statement of an entry, or the whole of `construct`.
fn entry(method: &Method) -> TokenStream {
    let rt = runtime();
    let ident = &method.ident;
    let arguments = arguments(method);
    let guard = refuses_ether(method).then(|| quote!(#rt::entry::reject_value();));
    let receiver = (method.mutability != Mutability::Pure).then(|| quote!(self,));
    let run = quote!(&Self::#ident(#receiver #(#arguments),*));
    let settle = quote_spanned!(ident.span()=> #rt::entry::settle(#run));
    match method.kind {
        Kind::Method => by_selector(method, &quote!((Self, __Outer)), &run),
        Kind::Constructor => {
            let tuple = method.signature.tuple();
            let input = local("input");
            let start = local("start");
            quote!(#[inline(always)] fn construct(&mut self, #start: usize) {
                #guard
                #rt::entry::Arguments::<#tuple>::of_constructor(#start, #[inline(always)] |mut #input| #settle)
            })
        }
        Kind::Receive => quote!({ #guard #rt::entry::finish(&#settle) }),
        Kind::Fallback => {
            let finish = quote_spanned!(ident.span()=> #rt::entry::finish_raw(#run));
            quote!({ #guard #finish })
        }
    }
}

fn refuses_ether(method: &Method) -> bool {
    method.mutability != Mutability::Payable
}

/// The expressions that decode a method's arguments, to be evaluated in order.
pub(crate) fn arguments(method: &Method) -> Vec<TokenStream> {
    let input = local("input");
    let decode = |Param { ty, .. }: &Param| quote!(#input.take::<#ty>());
    method.signature.params.iter().map(decode).collect()
}

/// A statement that ends a call of the method with the outcome that `run` refers to. `blocks` is
/// the `Embedders` that starts with the method's own.
pub(crate) fn by_selector(method: &Method, blocks: &TokenStream, run: &TokenStream) -> TokenStream {
    let rt = runtime();
    let calldata = local("calldata");
    let input = local("input");
    let tuple = method.signature.tuple();
    let expected = method.signature.selector();
    let guard = refuses_ether(method).then(|| quote!(#rt::entry::reject_value_in::<#blocks>();));
    let finish = quote_spanned!(method.output_span=> finish(#run));
    let is_not_overridden = quote!((const { !#rt::entry::is_overridden::<__Outer>(#expected) }));
    quote!(if #is_not_overridden && #calldata.selector == #expected {
        #guard
        let mut #input = #rt::entry::Arguments::<#tuple>::of_call(#calldata);
        #rt::entry::#finish
    })
}
