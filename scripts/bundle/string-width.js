// Stands in for string-width in the bundle. yargs measures only the help, which is ASCII, and the real
// package takes longer to load its Unicode tables than a propagation takes to run.
export default (text) => text.length;
