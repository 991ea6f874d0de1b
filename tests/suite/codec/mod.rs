mod building;
mod details;
mod parsing;
mod properties;
mod vectors;
