mod building;
mod parsing;
mod properties;
mod vectors;
