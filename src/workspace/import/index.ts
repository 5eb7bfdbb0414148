// Loads the register from a plant list.

export { importRegister } from './import.js';
export { badRowLines, columnLines, outcomeLines, warningLines } from './summary.js';
