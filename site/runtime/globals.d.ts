/** The addresses of the workers' scripts within assets/, with their hashes. The bundler fills them in. */
declare const PYTHON_WORKER: string;
declare const PAINTER_WORKER: string;
