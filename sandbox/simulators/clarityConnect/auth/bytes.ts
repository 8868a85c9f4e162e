import CryptoJS from 'crypto-js';
import jsMd4 from 'js-md4';

const toWords = (bytes: Buffer) => CryptoJS.enc.Hex.parse(bytes.toString('hex'));
const toBytes = (words: CryptoJS.lib.WordArray) => Buffer.from(words.toString(), 'hex');

// crypto-js has no MD4, and js-md4's types don't fit its CommonJS build.
export const md4 = (data: Buffer) =>
	Buffer.from((jsMd4 as unknown as typeof jsMd4.md4).array(data));
export const md5 = (data: Buffer) => toBytes(CryptoJS.MD5(toWords(data)));
export const sha256 = (data: Buffer) => toBytes(CryptoJS.SHA256(toWords(data)));

export const hmacMd5 = (key: Buffer, ...parts: Buffer[]) =>
	toBytes(CryptoJS.HmacMD5(toWords(Buffer.concat(parts)), toWords(key)));

export const hmacSha256 = (key: Buffer, text: string) =>
	toBytes(CryptoJS.HmacSHA256(text, toWords(key)));
