// Serves a built site under a sub-path, as a plain static host would: node serve.js FOLDER URL
import { createServer } from 'node:http';
import sirv from 'sirv';

const [folder, address] = process.argv.slice(2);
const { hostname, port, pathname } = new URL(address);
const serve = sirv(folder, { dev: true });

createServer((request, response) => {
  if (!request.url.startsWith(pathname)) return response.writeHead(404).end();
  request.url = request.url.slice(pathname.length - 1);
  serve(request, response);
}).listen(Number(port), hostname);
