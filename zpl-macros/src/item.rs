//! Finds the functions of the annotated item.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Block, Error, ImplItem, Item, ItemTrait, Result, Signature, TraitItem};

use crate::expand::{self, Owner};
use crate::options::{self, Options};

/// Expands the attribute. After a mistake the item is still emitted, so that no other error follows.
pub(crate) fn expand(arguments: TokenStream, input: TokenStream) -> TokenStream {
    let mut options = Options::default();
    let read = options.read(arguments);
    let (mut output, checked) = match syn::parse2::<Item>(input.clone()) {
        Ok(mut item) if !options.skip => {
            let checked = check(&item);
            rewrite_item(&mut item, &options);
            (item.into_token_stream(), checked)
        }
        // The compiler has already reported what does not parse.
        _ => (input, Ok(())),
    };
    if let Err(error) = read.and(checked) {
        output.extend(error.into_compile_error());
    }
    output
}

/// Refuses an item on which the attribute could have no effect.
fn check(item: &Item) -> Result<()> {
    match item {
        Item::Fn(function) => match function.sig.constness {
            Some(keyword) => Err(Error::new(
                keyword.span,
                "`#[track_precision]` cannot go on a `const fn`: p-adic numbers exist only at \
                 run time; remove `const` or the attribute",
            )),
            None => Ok(()),
        },
        Item::Impl(_) | Item::Trait(_) => Ok(()),
        Item::Mod(module) if module.content.is_some() => Ok(()),
        _ => Err(Error::new(
            Span::call_site(),
            "`#[track_precision]` goes on a function with a body, or on an `impl` block, a trait \
             or an inline module that holds such functions",
        )),
    }
}

/// Whether an inner item has a `#[track_precision]` of its own, to which it is then left.
fn is_annotated(attributes: &[Attribute]) -> bool {
    attributes.iter().any(options::is_ours)
}

fn rewrite_item(item: &mut Item, options: &Options) {
    match item {
        Item::Fn(function) if !is_annotated(&function.attrs) => {
            rewrite_function(&function.sig, &mut function.block, &Owner::default(), options);
        }
        Item::Impl(block) if !is_annotated(&block.attrs) => {
            let (generics, clause) = (&block.generics, &block.generics.where_clause);
            let owner =
                Owner { self_type: Some(&block.self_ty), bounds: quote!(#generics #clause) };
            for item in &mut block.items {
                if let ImplItem::Fn(method) = item
                    && !is_annotated(&method.attrs)
                {
                    rewrite_function(&method.sig, &mut method.block, &owner, options);
                }
            }
        }
        Item::Trait(definition) if !is_annotated(&definition.attrs) => {
            let ItemTrait { generics, supertraits, .. } = &*definition;
            let clause = &generics.where_clause;
            let owner = Owner { self_type: None, bounds: quote!(#generics #supertraits #clause) };
            for item in &mut definition.items {
                if let TraitItem::Fn(method) = item
                    && !is_annotated(&method.attrs)
                    && let Some(body) = &mut method.default
                {
                    rewrite_function(&method.sig, body, &owner, options);
                }
            }
        }
        Item::Mod(module) if !is_annotated(&module.attrs) => {
            for item in module.content.iter_mut().flat_map(|(_, items)| items) {
                rewrite_item(item, options);
            }
        }
        _ => {}
    }
}

fn rewrite_function(signature: &Signature, body: &mut Block, owner: &Owner<'_>, options: &Options) {
    if signature.constness.is_none() {
        expand::function(signature, body, owner, &options.runtime);
    }
}
