// The build inlines each of these files as its text.
declare module '*.csv' {
  const text: string;
  export default text;
}
declare module '*.hex' {
  const text: string;
  export default text;
}
