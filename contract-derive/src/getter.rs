//! `#[getter]` on a field of a `#[storage]` struct.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{
    Attribute, Field, GenericArgument, Ident, ItemStruct, PathArguments, Type, ext::IdentExt,
    parse_quote, spanned::Spanned,
};

use crate::method::{Markers, Method, listed_names};
use crate::{Edition, dispatch, ensure, handle, runtime, spelling, surface};

/// A step from a collection to one of its elements, which takes an argument.
enum Step<'a> {
    Key(&'a Type),
    Index,
}

/// The getters of a struct, which join its contract as a component's methods do.
pub(crate) struct Getters {
    owner: Ident,
    methods: Vec<Method>,
    /// For each, the expression that reads the field, from the method's arguments.
    reads: Vec<TokenStream>,
}

impl Getters {
    /// Reads the getters, and strips their attributes.
    pub(crate) fn take(item: &mut ItemStruct) -> syn::Result<Self> {
        let mut getters = Vec::new();
        for field in &mut item.fields {
            getters.extend(parse(field)?);
            field
                .attrs
                .retain(|it| !is_getter(it) && !Markers::is_marker(it));
        }
        let (methods, reads) = getters.into_iter().unzip();
        Ok(Self {
            owner: item.ident.clone(),
            methods,
            reads,
        })
    }

    /// The runtime's `Surface`, if there are any.
    pub(crate) fn surface(&self) -> Option<TokenStream> {
        let surface = || surface::constant(&self.owner, &self.methods, &quote!(&[]));
        (!self.methods.is_empty()).then(surface)
    }

    /// The statements of `Embeds::dispatch` that serve them.
    pub(crate) fn dispatch(&self) -> TokenStream {
        let entry = |(method, read): (&Method, &TokenStream)| {
            let variables = method.signature.variables();
            let arguments = dispatch::arguments(method);
            let run =
                quote_spanned!(method.output_span=> &{ #(let #variables = #arguments;)* #read });
            dispatch::by_selector(method, &quote!(__Outer), &run)
        };
        self.methods.iter().zip(&self.reads).map(entry).collect()
    }

    /// A handle that has them, and then the methods of `rest`.
    pub(crate) fn calls(&self, rest: TokenStream) -> TokenStream {
        match self.methods.is_empty() {
            true => rest,
            false => {
                let layer = self.layer();
                quote!(#layer<#rest>)
            }
        }
    }

    /// Their layer of the handle, and their checks.
    pub(crate) fn items(&self) -> Option<TokenStream> {
        let checks = surface::check_alone(&self.surface()?, &self.methods);
        let warnings = self.methods.iter().filter_map(spelling::check_case);
        let doc = format!("The getters that `{}` adds to a handle.", self.owner);
        let layer = handle::layer(&self.layer(), &doc, &self.methods);
        Some(quote!(#layer #checks #(#warnings)*))
    }

    fn layer(&self) -> Ident {
        format_ident!("{}Getters", self.owner.unraw())
    }
}

fn is_getter(attribute: &Attribute) -> bool {
    attribute.path().is_ident("getter")
}

/// The field's getter, if it has one, and the expression that reads the field.
fn parse(field: &Field) -> syn::Result<Option<(Method, TokenStream)>> {
    let mark = field.attrs.iter().find(|it| is_getter(it));
    for marker in field.attrs.iter().filter(|it| Markers::is_marker(it)) {
        let path = marker.path();
        let names = path.is_ident("selector") || path.is_ident("returns");
        ensure(names, marker, "this goes on a method")?;
        ensure(mark.is_some(), marker, "add `#[getter]`, or remove this")?;
    }
    let (Some(mark), Some(ident)) = (mark, &field.ident) else {
        return Ok(None);
    };
    let (rt, (steps, value)) = (runtime(), path_to_value(&field.ty));
    let names = match mark.meta {
        syn::Meta::Path(_) => vec![None; steps.len()],
        _ => listed_names(mark)?,
    };
    let message = format!(
        "give a name or `_` for each key and index, of which this field has {}",
        steps.len()
    );
    ensure(names.len() == steps.len(), mark, &message)?;

    let parameters = steps.iter().zip(names).map(|(step, name)| {
        let pattern = name.map_or(quote!(_), |name| quote!(#name));
        match step {
            Step::Key(key) => quote!(#pattern: #key),
            Step::Index => quote!(#pattern: #rt::num::U256),
        }
    });
    let span = value.span();
    let value = quote_spanned!(value.span()=> <#value as #rt::entry::Getter>);
    let results = quote_spanned!(span=> #value::Results);
    let signature = parse_quote!(fn #ident(&self, #(#parameters),*) -> #results);
    let method = Method::parse(&field.attrs, &signature, Edition::Second)?;

    let place = Ident::new("place", Span::mixed_site());
    let descend = |(step, variable): (&Step<'_>, &Ident)| match step {
        Step::Key(_) => quote!(let #place = &*#place.entry(#variable);),
        Step::Index => quote!(let #place = &*#place.entry_for_getter(#variable);),
    };
    let descent = steps.iter().zip(method.signature.variables()).map(descend);
    let read = quote_spanned!(span=> #value::read(#place));
    let read = quote!(let #place = &self.#ident; #(#descent)* #read);
    Ok(Some((method, read)))
}

/// The collections that a field's type is written as, outermost first, and what they hold.
///
/// The number of a handle's parameters cannot come from a trait, so an alias hides a collection.
fn path_to_value(mut ty: &Type) -> (Vec<Step<'_>>, &Type) {
    let mut steps = Vec::new();
    loop {
        let Some((name, arguments)) = name_and_arguments(ty) else {
            return (steps, ty);
        };
        let (step, element) = match (name.to_string().as_str(), &arguments[..]) {
            ("Mapping", [GenericArgument::Type(key), GenericArgument::Type(value)]) => {
                (Step::Key(key), value)
            }
            ("Vector" | "Array", [GenericArgument::Type(element), ..]) => (Step::Index, element),
            _ => return (steps, ty),
        };
        steps.push(step);
        ty = element;
    }
}

/// `Name<A, B>`, by any path, taken apart.
pub(crate) fn name_and_arguments(ty: &Type) -> Option<(&Ident, Vec<&GenericArgument>)> {
    match ty {
        Type::Group(group) => name_and_arguments(&group.elem),
        Type::Path(ty) => {
            let last = ty.path.segments.last()?;
            let PathArguments::AngleBracketed(arguments) = &last.arguments else {
                return None;
            };
            Some((&last.ident, Vec::from_iter(&arguments.args)))
        }
        _ => None,
    }
}
