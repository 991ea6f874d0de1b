//! Two independent implementations as witnesses. They need programs that `.ci/run` installs, so
//! they run only with `--ignored`.

mod libpri;
mod tshark;
