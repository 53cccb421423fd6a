"""A web server on loopback that misbehaves on request. It stops when its standard input closes.

An address is /NAME/SCRIPT/REST. SCRIPT lists, with commas, what the first, second, ... request for
that address gets; the last step repeats. Each request is logged to NAME.log, with the keys of a
POST or the client's port.

  REST is a path under the folder served/, or
  bibliography-generator, as INSPIRE-HEP documents it. Its SCRIPT may go on with "+" and a script
  for the download. Keys that begin with "Nobody" are not found, and with "Twice" ambiguous.
"""

import email
import http.server
import json
import os
import re
import sys
import threading
import time
import urllib.parse

seen = {}
downloads = []
lock = threading.Lock()


def entry(key):
    return (
        '@article{%s,\n    author = "M{\\"u}ller, A.",\n    title = "{On $a \\to \\gamma\\gamma$}",\n'
        '    journal = "Loopback",\n    year = "2020"\n}\n\n' % key
    )


class Handler(http.server.BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def begin(self, note=""):
        self.address = urllib.parse.urlsplit(self.path)
        _, self.name, script, self.rest = urllib.parse.unquote(self.address.path).split("/", 3)
        steps, _, self.download_script = script.partition("+")
        steps = steps.split(",")
        with lock, open(self.name + ".log", "a") as log:
            seen[self.path] = seen.get(self.path, 0) + 1
            self.step = steps[min(seen[self.path], len(steps)) - 1]
            print("%.3f" % time.monotonic(), self.command, self.rest, note, file=log)

    def send(self, status, body=b"", headers=(), length=None):
        self.send_response(status)
        self.send_header("Content-Length", str(len(body) if length is None else length))
        for header in headers:
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body)

    def answer(self, status, body):
        half = body[: len(body) // 2]
        if self.step[0].isdigit():
            status, _, pause = self.step.partition("-after-")
            self.send(int(status), b"<html>no</html>", [("Retry-After", pause)] if pause else [])
        elif self.step in ("redirect", "loop"):
            script = "ok" if self.step == "redirect" else "loop"
            target = "/%s/%s/%s" % (self.name, script, urllib.parse.quote(self.rest))
            self.send(302, b"moved", [("Location", target)])
        elif self.step == "silence":
            self.rfile.read()
        elif self.step in ("stall", "truncate"):
            self.send(status, half, length=len(body))
            if self.step == "stall":
                self.rfile.read()
        elif self.step == "slow":
            self.send(status, length=len(body))
            size = len(body) // 15 + 1
            for start in range(0, len(body), size):
                time.sleep(0.1)
                self.wfile.write(body[start : start + size])
        else:
            changed = {"short": half, "wrong": body[::-1], "html": b"<html>Please log in</html>"}
            self.send(status, changed.get(self.step, body))

    def do_GET(self):
        self.begin(self.client_address[1])
        if self.step == "keep":
            self.protocol_version, self.close_connection = "HTTP/1.1", False
        if self.rest.startswith("download/"):
            self.answer(200, downloads[int(self.rest.split("/")[1])])
        elif os.path.isfile("served/" + self.rest):
            with open("served/" + self.rest, "rb") as file:
                self.answer(200, file.read())
        else:
            self.send(404)

    def do_POST(self):
        head = "Content-Type: %s\r\n\r\n" % self.headers["Content-Type"]
        form = email.message_from_bytes(
            head.encode() + self.rfile.read(int(self.headers["Content-Length"]))
        )
        (part,) = form.get_payload()
        cited = re.findall(r"\\cite\{([^}\n]*)\}", part.get_payload())
        keys = [key for group in cited for key in group.split(",")]
        self.begin(",".join(keys))
        if (self.rest, self.address.query) != ("bibliography-generator", "format=bibtex"):
            return self.send(404)
        errors = [
            {"message": message % key}
            for key in keys
            for prefix, message in (
                ("Nobody", "Reference to %s not found on line 1"),
                ("Twice", "Ambiguous reference to %s on line 1"),
            )
            if key.startswith(prefix)
        ]
        found = [key for key in keys if not key.startswith(("Nobody", "Twice"))]
        named = part.get_param("name", header="content-disposition") == "file"
        if not (found and named and part.get_filename().endswith(".tex")):
            return self.answer(400, b'{"status": 400}')
        with lock:
            downloads.append("".join(map(entry, found)).encode())
            path = "%s/%s/download/%d" % (self.name, self.download_script or "ok", len(downloads) - 1)
        reply = {"data": {"download_url": "http://%s:%d/%s" % (*self.server.server_address, path)}}
        (reply["data"] if self.step == "inside" else reply)["errors"] = errors
        self.answer(200, json.dumps(reply).encode())


class Server(http.server.ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, request, address):
        if not isinstance(sys.exc_info()[1], ConnectionError):
            super().handle_error(request, address)


server = Server(("127.0.0.1", 0), Handler)
threading.Thread(target=server.serve_forever, daemon=True).start()
with open("port.new", "w") as file:
    file.write(str(server.server_port))
os.rename("port.new", "port")
sys.stdin.read()
