"""The lab's details, its units, and how this bench behaves."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QLineEdit

from benchapp.ui.app import App, Screen
from benchapp.ui.kit.widgets import Banner, button, card, column, combo, form, label, line_edit, row, scroll

if TYPE_CHECKING:
    from tomlkit import TOMLDocument


class LabPage(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._logo = line_edit("Logo", placeholder="A picture for the data sheets")
        self._bench_name = line_edit("Bench name")
        self._editors: dict[str, dict[str, QLineEdit | QComboBox | QCheckBox]] = {
            "lab": {
                "name": line_edit("Lab name"),
                "address": line_edit("Address"),
                "logo": self._logo,
                "paper": combo("Paper", ("A4", "Letter")),
                "units": combo("Results in", (("SI: kN/m³", "si"), ("Inch-pound: lbf/ft³", "us"))),
                "one_person": QCheckBox("We are one person: I may sign my own tests"),
            },
            "bench": {
                "name": self._bench_name,
                "capture": combo("Capture", (("Normal", "normal"), ("Strict: waits longer", "strict"))),
                "theme": combo(
                    "Colours", (("As the system", "system"), ("Light", "light"), ("Dark", "dark"))
                ),
                "sound": QCheckBox("Sound a chime at each capture"),
            },
        }
        self._loaded: object = None
        self._banner = Banner()
        cards = [
            (card(label(title, "heading"), self._form(name), None), 1)
            for name, title in (("lab", "The lab"), ("bench", "This bench"))
        ]
        where = label(f"Kept in {app.bench.folder.settings_file}", "small", wrap=True)
        self.setLayout(
            column(
                (scroll(column(row(*cards, spacing=14), None)), 1),
                self._banner,
                row(button("Save", self._save, "primary"), (where, 1)),
            )
        )

    def _form(self, section: str) -> Any:
        rows: list[tuple[str, Any]] = []
        for editor in self._editors[section].values():
            if isinstance(editor, QCheckBox):
                editor.setAccessibleName(editor.text())
                rows.append(("", editor))
            elif editor is self._logo:
                rows.append(("Logo", row((editor, 1), button("Choose…", self._choose_logo))))
            else:
                rows.append((editor.accessibleName(), editor))
        return form(*rows)

    def refresh(self) -> None:
        """What has been typed and not saved stays, unless the settings themselves have changed."""
        settings = self.app.bench.settings
        if self._loaded == (settings.lab, settings.bench):
            return
        self._loaded = settings.lab, settings.bench
        self._bench_name.setPlaceholderText(settings.bench_name)
        for section, editors in self._editors.items():
            values = asdict(getattr(settings, section))
            for key, editor in editors.items():
                if isinstance(editor, QCheckBox):
                    editor.setChecked(values[key])
                elif isinstance(editor, QComboBox):
                    editor.setCurrentIndex(editor.findData(values[key]))
                else:
                    editor.setText(values[key])

    def _choose_logo(self) -> None:
        path, _ = QFileDialog.getOpenFileName(
            self, "The lab’s logo", "", "Pictures (*.png *.jpg *.jpeg *.svg)"
        )
        if path:
            self._logo.setText(path)

    def _save(self) -> None:
        self.app.save_settings(self._write, self._banner)

    def _write(self, document: "TOMLDocument") -> None:
        for section, editors in self._editors.items():
            table = document.setdefault(section, {})
            for key, editor in editors.items():
                if isinstance(editor, QCheckBox):
                    table[key] = editor.isChecked()
                else:
                    table[key] = (
                        editor.currentData() if isinstance(editor, QComboBox) else editor.text().strip()
                    )
