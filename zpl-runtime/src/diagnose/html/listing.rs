//! The source, with each line's figures in its margin.

use std::fmt;
use std::ops::Range;
use std::ptr;

use super::Escaped;
use crate::diagnose::report::{Report, Site};
use crate::diagnose::source::Listing;
use crate::diagnose::warning::Warning;
use crate::sort::SortShared;

/// A site in a listing.
struct Mark<'a> {
    site: &'a Site,
    /// Bytes of the listing's text.
    span: Range<usize>,
    /// The site's gravest warning.
    warning: Option<&'a Warning<'a>>,
}

pub(super) fn write_all(
    f: &mut fmt::Formatter<'_>,
    report: &Report,
    warnings: &[Warning<'_>],
) -> fmt::Result {
    let mut marks: Vec<(&Listing, Mark<'_>)> = Vec::new();
    for site in &report.sites {
        let Some(found) = site.place.find_in(&report.listings) else { continue };
        let warning = warnings.iter().find(|warning| ptr::eq(warning.site, site));
        marks.push((found.listing, Mark { site, span: found.span, warning }));
    }
    if marks.is_empty() {
        return Ok(());
    }
    marks.order_by(|(listing, _)| (&listing.file, listing.line));

    f.write_str("<h2>Source</h2>\n")?;
    for file in marks.chunk_by(|a, b| a.0.file == b.0.file) {
        write!(
            f,
            r#"<div class="wide"><table class="source"><thead><tr><th>runs</th><th>least precision</th><th>interval loss</th><th></th><th>{}</th></tr></thead>"#,
            Escaped(&file[0].0.file)
        )?;
        for same in file.chunk_by(|a, b| ptr::eq(a.0, b.0)) {
            let marks: Vec<&Mark<'_>> = same.iter().map(|(_, mark)| mark).collect();
            write_listing(f, same[0].0, &marks)?;
        }
        f.write_str("</table></div>\n")?;
    }
    Ok(())
}

fn write_listing(
    f: &mut fmt::Formatter<'_>,
    listing: &Listing,
    marks: &[&Mark<'_>],
) -> fmt::Result {
    f.write_str("<tbody>")?;
    let mut start = 0;
    for (number, line) in (u64::from(listing.line)..).zip(listing.text.split('\n')) {
        let starting = marks.iter().filter(|mark| u64::from(mark.site.place.line) == number);
        f.write_str("<tr>")?;
        write_margin(f, &starting.map(|mark| mark.site).collect::<Vec<_>>())?;
        write!(f, r#"<td class="number">{number}</td><td>"#)?;
        write_line(f, &listing.text, start..start + line.len(), marks)?;
        f.write_str("</td></tr>\n")?;
        start += line.len() + 1;
    }
    f.write_str("</tbody>")
}

/// The figures of the sites that start on one line, together.
fn write_margin(f: &mut fmt::Formatter<'_>, sites: &[&Site]) -> fmt::Result {
    let total = |figure: fn(&Site) -> u64| {
        let sum = sites.iter().map(|site| figure(site)).fold(0, u64::saturating_add);
        if sum == 0 { String::new() } else { sum.to_string() }
    };
    let least = sites.iter().filter_map(|site| site.least_precision.finite()).min();
    write!(
        f,
        r#"<td>{}</td><td>{}</td><td class="loss">{}</td>"#,
        total(|site| site.runs),
        least.map_or(String::new(), |least| least.to_string()),
        total(Site::avoidable_loss),
    )
}

/// Marks may nest and span lines, so the line is cut wherever one starts or ends, and each piece
/// takes the gravest warning that covers it.
fn write_line(
    f: &mut fmt::Formatter<'_>,
    text: &str,
    line: Range<usize>,
    marks: &[&Mark<'_>],
) -> fmt::Result {
    let code = text[line.clone()].trim_start();
    write!(f, "{}", Escaped(&text[line.start..line.end - code.len()]))?;
    let line = line.end - code.len()..line.end;
    let ends = marks.iter().flat_map(|mark| [mark.span.start, mark.span.end]);
    let mut cuts: Vec<usize> = ends.filter(|end| line.contains(end)).collect();
    cuts.extend([line.start, line.end]);
    cuts.order_with(Ord::cmp);
    cuts.dedup();
    for piece in cuts.windows(2) {
        let code = Escaped(&text[piece[0]..piece[1]]);
        let covering = marks.iter().filter(|mark| mark.span.contains(&piece[0]));
        match covering.clone().filter_map(|mark| mark.warning).min_by_key(|warning| warning.kind) {
            Some(Warning { kind, title, .. }) => {
                let (class, title) = (kind.class(), Escaped(title));
                write!(f, r#"<mark class="{class}" title="{title}">{code}</mark>"#)?;
            }
            None if covering.count() > 0 => write!(f, "<mark>{code}</mark>")?,
            None => write!(f, "{code}")?,
        }
    }
    Ok(())
}
