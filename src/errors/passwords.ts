/** Text with the password of each URL in it replaced by stars, whether it comes before the host or in the query. */
export function hidePasswords(text: string): string {
  return text
    .replace(/(rediss?:\/\/).*@/gi, "$1***@")
    .replace(/(:\/\/[^\s:/@]*:)\S*@/g, "$1***@")
    .replace(/([?&](?:\w*password|\w*token|\w*secret|api_?key)=)[^\s&]*/gi, "$1***");
}
