import sys

from orcap_app.phones.firewall import firewall_advice, firewall_rule


def test_only_windows_gets_advice(monkeypatch):
    for platform in ("linux", "darwin", "win32"):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", platform)
            advice = firewall_advice()
        assert bool(advice) == (platform == "win32")


def test_the_rule_removes_the_block_before_it_allows_one_port():
    remove, allow = firewall_rule(9000).splitlines()
    assert "delete rule" in remove and remove[remove.index("program=") :] in allow
    assert "action=allow" in allow and "localport=9000" in allow


def test_the_rule_names_python_where_the_system_will_not_say_what_runs(monkeypatch):
    def refuse(process):
        raise OSError(87, "Invalid parameter")

    monkeypatch.setattr("psutil.Process.exe", refuse)
    assert f'program="{sys._base_executable}"' in firewall_rule(9000)
