/** The hash of the Python worker's script. The bundler fills it in. */
declare const WORKER_SHA256: string;
