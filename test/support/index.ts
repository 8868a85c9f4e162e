export * from './actions';
export * from './cleanup';
export * from './editor';
export { credentialType, nodeType, sampleNode } from './engine';
export * from './previews';
export * from './proxy';
export * from './triggers';
export * from './waiting';
export * from './webhooks';
