import CryptoJS from 'crypto-js';

const toWords = (bytes: Buffer) => CryptoJS.enc.Hex.parse(bytes.toString('hex'));
const toBytes = (words: CryptoJS.lib.WordArray) => Buffer.from(words.toString(), 'hex');

export const md5 = (data: Buffer) => toBytes(CryptoJS.MD5(toWords(data)));
export const sha256 = (data: Buffer) => toBytes(CryptoJS.SHA256(toWords(data)));

export const hmacMd5 = (key: Buffer, ...parts: Buffer[]) =>
	toBytes(CryptoJS.HmacMD5(toWords(Buffer.concat(parts)), toWords(key)));

export const hmacSha256 = (key: Buffer, text: string) =>
	toBytes(CryptoJS.HmacSHA256(text, toWords(key)));
