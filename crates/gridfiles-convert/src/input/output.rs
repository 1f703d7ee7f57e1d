//! One conversion, from a source to a stream or to files.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use gridfiles_detect::Format;
use gridfiles_detect::signature::has_gzip_extension;

use gridfiles_io::AtomicFile;
use gridfiles_io::support::{Creation, Output};

use super::Input;
use super::paths::{is_same_path, partner_of_output, require_id_map_apart};
use super::staged::Staged;
use super::start::Start;
use super::stored::require_intact;
use crate::formats::{self, Module, Sink, Source};
use crate::model::{
    Content, Context, Data, Error, Extras, Group, KeyRole, Loss, Losses, ReadOptions, Result,
    Setting, Usage, Warning, WriteOptions, given_settings,
};
use crate::plan::{IdMap, Planner, request, select};

pub(crate) enum Destination<'d> {
    Stream(&'d mut dyn Write),
    Path(&'d Path),
}

impl<'d> Destination<'d> {
    fn path(&self) -> Option<&'d Path> {
        match *self {
            Self::Path(path) => Some(path),
            Self::Stream(_) => None,
        }
    }
}

/// What is converted.
pub(super) enum Subject<'s, 'a> {
    File(&'s Input<'a>, Box<dyn Source<'a> + 'a>),
    Memory(Box<Data<'a>>),
}

impl WriteOptions {
    /// Fails if one of these options means nothing to `format`.
    pub fn check(&self, format: Format) -> Result {
        check_options(&ReadOptions::default(), self, format)
    }
}

/// Fails if an option means nothing to an output in `format`. Every conversion starts with this.
pub(crate) fn check_options(read: &ReadOptions, write: &WriteOptions, format: Format) -> Result {
    let module = formats::module(format);
    // If the options do not suit each other, the conversion says so next.
    let module = (module.adapt)(module, write).unwrap_or(module);
    for row in given_settings(read, write) {
        let depends_on_format = matches!(row.group, Group::Output | Group::Distances);
        if depends_on_format && !module.takes(row.setting) {
            return Err(Usage::NotForFormat {
                setting: row.setting,
                format,
            }
            .into());
        }
    }
    Ok(())
}

pub(crate) struct Conversion {
    format: Format,
    pub(crate) module: Module,
    pub(super) options: WriteOptions,
    pub(crate) cx: Context,
}

impl Conversion {
    /// Checks the options against the format, before any input is read.
    pub(crate) fn new(
        format: Format,
        read: &ReadOptions,
        options: &WriteOptions,
        destination: &Destination<'_>,
        context: impl FnOnce(&ReadOptions, Losses) -> Context,
    ) -> Result<Self> {
        check_options(read, options, format)?;
        let losses = Losses::Refused.unless_lossy(options.lossy);
        let module = formats::module(format);
        let module = (module.adapt)(module, options)?;
        if let Some(path) = destination.path() {
            require_id_map_apart(options, path, Some(format))?;
        }
        let mut read = read.clone();
        read.dtype = read.dtype.or(module.only_type);
        if let Some(slice) = read.slice.as_mut().filter(|_| module.has_fixed_dims) {
            slice.keep_dims();
        }
        let cx = context(&read, losses).with_output(destination.path());
        cx.expect_use_of(options);
        cx.mark_used(module.write_settings);
        Ok(Self {
            format,
            module,
            options: options.clone(),
            cx,
        })
    }

    pub(super) fn run(
        self,
        subject: Subject<'_, '_>,
        destination: Destination<'_>,
    ) -> Result<Vec<Warning>> {
        let inputs = match &subject {
            Subject::File(input, _) => input.files,
            Subject::Memory(_) => &[],
        };
        let target = destination.path();
        let mut staged = Staged::default();
        let mut creation = Creation {
            // People delete a file once they have converted it.
            always_syncs: matches!(subject, Subject::File(..)) && !self.options.is_synced_later,
            ..creation(self.cx.options(), &self.options)
        };
        let (id_map, rest) = match (destination, self.format.partner_extension()) {
            (Destination::Stream(out), None) => self.write(subject, None, out, None)?,
            (Destination::Stream(_), Some(_)) => {
                return Err(Usage::PairInStream {
                    format: self.format,
                }
                .into());
            }
            (Destination::Path(path), extension) => {
                let partner_path = extension
                    .map(|extension| partner_of_output(path, extension, self.format))
                    .transpose()?;
                let file = staged.file.insert(creation.start(path)?);
                creation = creation.beside(file);
                if let Some(path) = partner_path {
                    let partner = creation.start_partner(&path, file);
                    staged.partner = Some(partner.map_err(|cause| Error::of_file(&path, cause))?);
                }
                let regular_path = file.as_regular_file().map(|_| path);
                if has_gzip_extension(path) {
                    let mut encoder = GzEncoder::new(file, Compression::default());
                    let written = self.write(subject, regular_path, &mut encoder, None)?;
                    encoder.finish()?;
                    written
                } else {
                    let partner = staged
                        .partner
                        .as_mut()
                        .map(|partner| partner as &mut dyn Write);
                    self.write(subject, regular_path, file, partner)?
                }
            }
        };
        if let Some((id_map, path)) = id_map.zip(self.options.id_map.as_ref()) {
            let file = stage_id_map(&id_map, path, creation);
            staged.id_map = Some((file.map_err(|cause| Error::of_file(path, cause))?, path));
            self.cx.mark_used(&[Setting::IdMap]);
        }
        staged.add_side_file(target, rest, &self.cx)?;
        require_intact(inputs)?;
        // Frames that have been appended to the input are not in an output that is to replace it.
        for watch in inputs.iter().filter_map(|input| input.watch.as_ref()) {
            if !watch.is_untouched()?
                && target.is_some_and(|target| is_same_path(target, watch.path()))
            {
                return Err(Error::of_file(watch.path(), Error::Changed));
            }
        }
        staged.commit(&self.options, &self.cx)
    }

    /// Returns any id map, and what the output has no place for. `path` is that of a regular file.
    fn write<'w, 'a>(
        &'w self,
        subject: Subject<'_, 'a>,
        path: Option<&Path>,
        out: &'w mut dyn Write,
        partner: Option<&'w mut dyn Write>,
    ) -> Result<(Option<IdMap>, Extras<'a>)> {
        let Self {
            format,
            ref options,
            ref cx,
            ..
        } = *self;
        let data = match subject {
            Subject::Memory(data) => select(*data, cx)?,
            Subject::File(input, source) => {
                let reading = cx.options();
                let changes_values = reading.dtype.is_some()
                    || reading.condensed
                    || options.transpose
                    || reading.undirected
                    || reading.picks_or_names()
                    || reading.squeeze;
                if input.format() == format && !changes_values {
                    let own = input.side_extras(cx)?;
                    let moves_keys =
                        own.keys.is_some() && (path.is_none() || options.id_map.is_some());
                    if !moves_keys && let Some(outcome) = source.copy(out, options, cx) {
                        return outcome.map(|()| (None, own));
                    }
                }
                select(
                    input.data_of(source, &request(&self.module, options, cx), cx)?,
                    cx,
                )?
            }
        };

        let mut planner = Planner::new(data.extras, options, cx);
        let content = planner.fit(data.content, format, &self.module)?;

        if path.is_none() {
            self.require_place_for_keys(&content, &planner.extras)?;
        }

        let mut start = Start::new(out, path.is_some() && format.is_text());
        let mut sink = Sink {
            format,
            out: Output::new(&mut start),
            partner: partner.map(|partner| partner as &mut dyn Write),
            extras: planner.extras,
            options,
            cx,
        };
        self.module.write(&content, &mut sink)?;
        sink.out.finish()?;
        let mut rest = sink.extras;
        // A symmetric matrix says as much as a stream can.
        rest.is_undirected &= path.is_some() || matches!(content, Content::Graph(_));
        rest.table = rest
            .table
            .filter(|&table| path.is_some_and(|path| start.is_in_doubt(format, path, table)));
        rest.fold_labels();
        let goes_to_id_map =
            |(_, role): &mut (_, KeyRole)| options.id_map.is_some() && *role != KeyRole::Ends;
        let labels = rest
            .keys
            .take_if(goes_to_id_map)
            .map(|(keys, _)| IdMap::of_labels(&keys.to_texts()));
        Ok((planner.id_map.or(labels), rest))
    }

    /// Refuses to send data to a stream without its ids, names or row labels, unless the user has them.
    fn require_place_for_keys(&self, content: &Content<'_>, extras: &Extras<'_>) -> Result {
        let read = self.cx.options();
        let holds_labels = self.options.pairs
            || (matches!(content, Content::Array(_))
                && self.module.arrays().is_some_and(|arrays| arrays.has_labels));
        let has_keys = extras
            .keys
            .as_ref()
            .is_some_and(|(_, role)| *role != KeyRole::Ends);
        let loses_keys = has_keys || (!extras.row_labels.is_empty() && !holds_labels);
        let is_settled = read.no_aux
            || !read.labels.is_empty()
            || self.options.id_map.is_some()
            || self.options.keep_ids;
        if loses_keys && !is_settled {
            self.cx.require_lossy(Loss::Keys)?;
        }
        Ok(())
    }
}

fn stage_id_map(id_map: &IdMap, path: &Path, creation: Creation) -> io::Result<AtomicFile> {
    let mut out = Output::new(creation.start(path)?);
    if has_gzip_extension(path) {
        let mut encoder = BufWriter::new(GzEncoder::new(&mut out, Compression::default()));
        id_map.write(&mut encoder)?;
        encoder
            .into_inner()
            .map_err(io::IntoInnerError::into_error)?
            .finish()?;
    } else {
        id_map.write(&mut out)?;
    }
    out.finish()
}

/// How a file is started whose data comes from the inputs that `read` was used for.
pub(super) fn creation(read: &ReadOptions, write: &WriteOptions) -> Creation {
    Creation {
        keep_existing: write.keep_existing,
        audience: read.audience,
        ..Creation::default()
    }
}

/// The format that `options` name, or else the one that the extension of `path` does.
pub(crate) fn format_of(path: &Path, options: &WriteOptions) -> Result<Format> {
    let format = options.format.or_else(|| Format::from_path(path));
    format.ok_or_else(|| {
        Usage::UnknownExtension {
            path: path.to_owned(),
        }
        .into()
    })
}

/// The context of data that the caller has made, which is trusted whatever it expands to.
pub(crate) fn trusting_context(losses: Losses) -> Context {
    Context::trusting(&ReadOptions::default(), losses)
}
