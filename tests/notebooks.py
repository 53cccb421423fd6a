"""The kernel as Jupyter's own clients see it. tests/lua/notebooks_test.lua installs and runs this."""
import base64
import json
import os
import signal
import struct
import unittest
from html.parser import HTMLParser

import jupyter_kernel_test
import nbclient
import nbformat
import zmq
from jupyter_client.manager import KernelManager, start_new_kernel
from jupyter_client.session import Session
from jupyter_kernel_test.msgspec_v5 import validate_message

PATIENCE = 60
COUPLINGS = 'alpaca.ALPcouplings({ cuR = alpaca.diag { 0, 0, 1 }, cG = 2e-7 }, 1e4, "derivative_above")'
LONG_SCAN = """scan = alpaca.Scan { model = alpaca.uvmodels.u_DFSZ, fa = 1e5,
  x = { "ma", alpaca.linspace(1, 3, 400000) } }
scan:get_chi2("all")"""


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "alpaca"
    language_name = "lua"
    file_extension = ".lua"
    code_hello_world = 'print("hello, world")'
    code_stderr = 'io.stderr:write("oh")'
    completion_samples = [{"text": "alpaca.linsp", "matches": {"alpaca.linspace"}}]
    complete_code_samples = ["1", "x = 1\nx + 1", "help", "for i = 1, 2 do end", ""]
    incomplete_code_samples = ["for i = 1, 2 do", "x = {", "x = 1\nx +", "s = [[a"]
    invalid_code_samples = ["x = = 1", "for x in range(3):", "fa = 1 000"]
    code_generate_error = 'error("no")'
    code_execute_result = [{"code": "local x = 6\nx * 7", "result": "42"}]
    code_display_data = [{"code": f"alpaca.display({COUPLINGS})", "mime": "text/html"}]
    code_inspect_sample = "alpaca.decay_length"

    # The kernel has no pager, history or clear_output.
    test_pager = test_history = test_clear_output = None


class Page(HTMLParser):
    """The tags of an output, its text, and the part of that text which MathJax may typeset."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.typeset, self.ignored = set(), "", "", False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.ignored = "tex2jax_ignore" in dict(attributes).get("class", "")

    def handle_data(self, data):
        self.text += data
        self.typeset += "" if self.ignored else data


class Client(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.log = open(cls.__name__ + ".log", "w+")
        cls.manager, cls.client = start_new_kernel(kernel_name="alpaca", stderr=cls.log)

    @classmethod
    def tearDownClass(cls):
        process = cls.manager.provisioner.process
        cls.client.stop_channels()
        cls.manager.shutdown_kernel()
        cls.log.seek(0)
        assert process.wait() == 0, cls.log.read()
        cls.log.close()

    def published(self, request, until="idle"):
        """What the request causes, up to the first message of a type or to its end."""
        messages = []
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            validate_message(message)
            if message["parent_header"].get("msg_id") == request:
                kind = message["content"].get("execution_state", message["msg_type"])
                messages.append(dict(message["content"], kind=kind))
                if kind in (until, "idle"):
                    self.assertEqual(kind, until, messages)
                    return messages

    def reply(self, request):
        while True:
            message = self.client.get_shell_msg(timeout=PATIENCE)
            if message["parent_header"]["msg_id"] == request:
                return message["content"]

    def outputs(self, code, **options):
        messages = self.published(self.client.execute(code, **options))
        return [m for m in messages if m["kind"] not in ("busy", "execute_input", "idle")]

    def shown(self, code):
        last = self.outputs(code)[-1]
        self.assertEqual(last["kind"], "execute_result", last)
        return last["data"]

    def value(self, code):
        return self.shown(code)["text/plain"]

    def printed(self, code, name="stdout"):
        return "".join(m["text"] for m in self.outputs(code) if m.get("name") == name)


class Cells(Client):
    def test_state_and_last_expression(self):
        self.assertEqual(self.outputs("local a, b = 2, 3\nlocal function f(x) return a * x end"), [])
        self.assertEqual(self.value("local c = f(b)\nc, nil -- both"), "6\tnil")
        self.assertEqual(self.outputs("f(1);"), [])

    def test_lua_s_own_names_may_be_taken(self):
        self.assertEqual(self.value("local table, type = 1, 2\ndebug = true\n{ table, type }"), "{ 1, 2 }")
        self.outputs("table, type, debug = nil")

    def test_errors_name_cell_and_line(self):
        first = self.reply(self.client.execute("function g()\n  return alpaca.eye(0)\nend"))["execution_count"]
        (error,) = self.outputs("x = 1\n\ng()")
        self.assertRegex(error["evalue"], f"^cell {first}:2: .*not 0")
        self.assertEqual(error["traceback"][1], f"  called from cell {first + 1}:3")
        (error,) = self.outputs("x = 1\ny = x ** 2")
        self.assertRegex("".join(error["traceback"]), f"cell {first + 2}:2: .*a power is")

    def test_an_error_stops_the_cells_behind_it(self):
        self.client.execute("repeat until io.open('sent'); error('no')")
        behind = self.client.execute("ran = true")
        open("sent", "w").close()
        self.assertEqual(self.reply(behind)["status"], "aborted")
        self.assertEqual(self.value("ran"), "nil")

    def test_output_comes_as_it_happens(self):
        request = self.client.execute("io.write('early') repeat until io.open('seen')")
        self.assertEqual(self.published(request, "stream")[-1]["text"], "early")
        open("seen", "w").close()
        self.published(request)

    def test_output_of_every_kind(self):
        self.assertIn("write true", self.printed("x = True", "stderr"))
        self.assertIn("cut-off", self.printed(f"x = alpaca.decay_length(3, {COUPLINGS}, 0.1)", "stderr"))
        self.assertEqual(self.printed("os.execute('echo child')"), "child\n")
        self.assertEqual(self.printed(r"io.write('a\0\255\"\\\xCE')"), 'a\0\ufffd"\\\ufffd')
        self.assertEqual(self.printed("io.write('x', ('χ€'):rep(50000))"), "x" + "χ€" * 50000)
        self.assertEqual(self.value("io.read()"), "nil")
        kinds = [m["kind"] for m in self.outputs("io.write(1) alpaca.display(2) io.write(3); 4")]
        self.assertEqual(kinds, ["stream", "display_data", "stream", "execute_result"])

    def test_silent_cells_and_expressions(self):
        count = self.reply(self.client.execute("1"))["execution_count"]
        self.assertEqual(self.outputs("print(1) alpaca.display(1); 2", silent=True), [])
        reply = self.reply(self.client.execute("", silent=True, user_expressions={"a": "2 + 2", "b": "+"}))
        self.assertEqual(reply["execution_count"], count)
        self.assertEqual(reply["user_expressions"]["a"]["data"], {"text/plain": "4"})
        self.assertEqual(reply["user_expressions"]["b"]["status"], "error")

    def test_figures(self):
        self.outputs("figure, axes = alpaca.plotting.subplots(); axes[1]:plot({ 1, 2 }, { 3, 5 });")
        for code in ("figure", "axes[1]", "alpaca.display(figure)", "figure, axes[1]", "axes[1]:legend()"):
            (output,) = self.outputs(code)
            png = base64.b64decode(output["data"]["image/png"], validate=True)
            self.assertEqual(png[1:4], b"PNG")
            self.assertEqual(struct.unpack(">I", png[16:20])[0] // 2, output["metadata"]["image/png"]["width"])

    def test_tables(self):
        self.outputs(f"c = {COUPLINGS}")
        scan = 'alpaca.Scan { model = c, x = { "ma", { 0.1 } }, y = { "fa", { 1e5, 1e8, 1e11 } } }'
        for code, piece in {
            "c": r"2{\times}10^{-7}",
            "alpaca.complex(1, 0.5) * c": r"(2+1\,i){\times}10^{-7}",
            'c:match_run(2, "VA_below")': "c_{d_A}",
            "alpaca.uvmodels.QED_DFSZ": r"\beta",
            "alpaca.uvmodels.QED_DFSZ:symbolic_couplings(1e3)": r"\begin{pmatrix}",
            'alpaca.statistics.get_chi2("Kpiinv", 0.1, c, 1e6)': "Kpiinv",
            'alpaca.statistics.explain("Kpiinv", 0.1, c, 1e6)': "NA62",
            scan + ':limit("Kpiinv")': "(end of the axis)",
        }.items():
            with self.subTest(code):
                data = self.shown(code)
                self.assertIn("table", Page(data["text/html"]).tags)
                self.assertIn(piece, Page(data["text/html"]).text)
                self.assertEqual(data["text/plain"], self.value(f"tostring({code})"))
        self.assertIn(r"\frac{\beta}{3}", self.shown('alpaca.symbol("beta") / 3')["text/latex"])

    def test_users_text_stays_text(self):
        name = "<b>mine</b> & $x$"
        sector = f'alpaca.sectors.Sector {{ name = "{name}", tex = "s", observables = {{ "K+ -> pi+ a" }} }}'
        for code in (
            f'alpaca.statistics.get_chi2({sector}, 0.1, {COUPLINGS}, 1e6)',
            f'alpaca.uvmodels.ModelBase("{name}", {{ cG = alpaca.symbol("X", [[\\href{{b}}{{x}}]]) }})',
            f'alpaca.uvmodels.ModelBase("{name}", {{ cG = alpaca.symbol("Y", [[$<b>x$]]) }})',
        ):
            page = Page(self.shown(code)["text/html"])
            self.assertIn(name, page.text)
            self.assertNotIn("b", page.tags)
            self.assertNotIn("x", page.typeset)

    def test_completion_and_help(self):
        self.outputs(f"local mine = {COUPLINGS}")
        reply = self.reply(self.client.complete('s = "χ²𝒳"..mine:match_ + 1', 22))
        self.assertEqual((reply["matches"], reply["cursor_start"], reply["cursor_end"]), (["mine:match_run"], 11, 22))
        self.assertEqual(self.reply(self.client.complete("mine.none.x"))["matches"], [])
        for code, cursor, piece in (
            ("alpaca.decay_length(1)", 9, "in cm"),
            ('mine:match_run(math.sqrt(2), "a(", ', None, "scale_out"),
            ("alpaca.Scan {\n  model = ", None, "alpaca.Scan("),
            ("later:get_chi2(", None, "scan:get_chi2"),
            ("mine", None, "derivative_above"),
        ):
            self.assertIn(piece, self.reply(self.client.inspect(code, cursor))["data"]["text/plain"])
        self.assertFalse(self.reply(self.client.inspect("nothing"))["found"])
        self.assertIn("in cm", self.printed("alpaca.decay_length?"))


class Control(Client):
    def socket(self, kind, channel):
        socket = zmq.Context.instance().socket(kind)
        socket.rcvtimeo, socket.linger = 1000 * PATIENCE, 0
        socket.connect(f"tcp://127.0.0.1:{getattr(self.manager, channel + '_port')}")
        self.addCleanup(socket.close)
        return socket

    def test_a_scan_shows_progress_beats_and_can_be_interrupted(self):
        request = self.client.execute("kept = 5\n" + LONG_SCAN)
        self.assertIn("<progress", self.published(request, "display_data")[-1]["data"]["text/html"])
        heart = self.socket(zmq.REQ, "hb")
        heart.send(b"ping")
        self.assertEqual(heart.recv(), b"ping")
        self.manager.interrupt_kernel()
        *_, erased, error, _ = self.published(request)
        self.assertEqual((erased["data"], error["ename"]), ({"text/plain": ""}, "Interrupted"))
        self.assertEqual(self.value("kept, #scan.x"), "5\t400000")

    def test_work_on_plain_arrays_shows_progress_too(self):
        for call in ("alpaca.decay_length(", 'alpaca.statistics.get_chi2("all", '):
            request = self.client.execute(f"{call}alpaca.linspace(1, 3, 400000), {COUPLINGS}, 1e5)")
            self.assertRegex(self.published(request, "display_data")[-1]["data"]["text/plain"], r"points +\d+%")
            self.manager.interrupt_kernel()
            self.assertEqual(self.reply(request)["ename"], "Interrupted")

    def test_interrupts_by_message_in_numbers_and_while_idle(self):
        request = self.client.execute("while true do end")
        self.published(request, "execute_input")
        self.client.control_channel.send(self.client.session.msg("interrupt_request", {}))
        self.assertEqual(self.client.get_control_msg(timeout=PATIENCE)["content"], {"status": "ok"})
        self.assertEqual(self.reply(request)["ename"], "Interrupted")
        request = self.client.execute("while true do end")
        self.published(request, "execute_input")
        for _ in range(50):
            self.manager.signal_kernel(signal.SIGINT)
        self.assertEqual(self.reply(request)["ename"], "Interrupted")
        self.manager.interrupt_kernel()
        self.assertEqual(self.value("1 + 1"), "2")

    def test_wrong_messages_are_dropped(self):
        session = Session(key=self.manager.session.key)

        def frames(code, signer=session, **replaced):
            header = json.dumps(session.msg_header("execute_request"), default=str).encode()
            parts = dict(header=header, parent=b"{}", metadata=b"{}", content=json.dumps({"code": code}).encode())
            parts = list(dict(parts, **replaced).values())
            return [b"<IDS|MSG>", signer.sign(parts), *parts]

        def answer(socket):
            return json.loads(socket.recv_multipart()[-1])

        for channel in ("shell", "control"):
            socket, count = self.socket(zmq.DEALER, channel), "runs = runs + 1"
            self.outputs("runs = 0")
            good = frames(count)
            socket.send_multipart(good)
            self.assertEqual(answer(socket)["status"], "ok")
            for wrong in (
                good,
                frames(count, Session(key=b"another")),
                frames(count, Session(key=b"")),
                frames(count)[:-1],
                frames(count)[1:],
                frames(count, header=b"[]"),
                frames(count, header=b'{"msg_id": "1", "msg_type": "no_such_request"}'),
                frames(count, parent=b"\xff"),
                frames(count, content=b'{"code": '),
                [b""],
                [b"x"] * 100,
            ):
                socket.send_multipart(wrong)
            socket.send_multipart(frames(7))
            self.assertIn("code must be a string", answer(socket)["evalue"])
            socket.send_multipart(frames("x = '\0'"))
            self.assertIn("cannot be read", answer(socket)["evalue"])
            self.assertEqual(self.value("runs"), "1")
        self.log.seek(0)
        self.assertEqual(self.log.read().count("dropped a message"), 22)

    def test_it_listens_only_where_the_file_says(self):
        process = f"/proc/{self.manager.provisioner.process.pid}"
        if not os.path.exists(process + "/net/tcp"):
            self.skipTest("this system does not list sockets in /proc")
        own = {os.readlink(f"{process}/fd/{name}") for name in os.listdir(process + "/fd")}
        listening = set()
        for table in filter(os.path.exists, (process + "/net/tcp", process + "/net/tcp6")):
            with open(table) as lines:
                listening |= {w[1] for w in map(str.split, lines) if w[3] == "0A" and f"socket:[{w[9]}]" in own}
        self.assertEqual(listening, {f"0100007F:{port:04X}" for port in self.manager.ports})

    def test_restart_of_a_busy_kernel(self):
        self.published(self.client.execute("old = 1 while true do end"), "execute_input")
        process = self.manager.provisioner.process
        self.manager.restart_kernel()
        self.assertEqual(process.wait(), 0)
        self.client.wait_for_ready(PATIENCE)
        self.assertEqual(self.value("old"), "nil")


class Transport(unittest.TestCase):
    def test_unix_sockets_and_exit(self):
        manager = KernelManager(kernel_name="alpaca", transport="ipc", ip="socket")
        manager.start_kernel()
        client = manager.client()
        self.addCleanup(manager.shutdown_kernel, now=True)
        self.addCleanup(client.stop_channels)
        client.start_channels(hb=False)
        self.assertEqual(client.execute("exit", reply=True, timeout=PATIENCE)["content"]["status"], "ok")
        self.assertEqual(manager.provisioner.process.wait(PATIENCE), 0)


class Tutorial(unittest.TestCase):
    def test_it_is_stored_without_outputs_and_runs(self):
        notebook = nbformat.read(os.path.join(os.path.dirname(__file__), "../examples/tutorial.ipynb"), 4)
        nbformat.validate(notebook)
        cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        self.assertFalse(any(cell.outputs or cell.execution_count for cell in cells))
        nbclient.execute(notebook, timeout=PATIENCE)
        nbformat.validate(notebook)
        results = [o.data for cell in cells for o in cell.outputs if o.output_type == "execute_result"]
        kinds = [min(data) for data in results]
        self.assertEqual(kinds, 2 * ["text/html", "text/html", "image/png"])
        self.assertIn("SN1987A", results[-2]["text/html"])
        self.assertGreater(os.path.getsize("lepton-specific.pdf"), 1000)


if __name__ == "__main__":
    unittest.main()
