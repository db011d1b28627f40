"""An editable table of the study's rows: categories, services, further attributes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.field import Field
from orcap_app.study.model import Study
from orcap_app.ui.dialogs import reporting
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import STRETCH, button, column, label, row, say, tip
from orcap_app.ui.widgets.entry import explain, read_field

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()


@dataclass(frozen=True)
class Column:
    """By default a column is the `field` of each row. With no way to write, `read` makes it read-only."""

    field: Field
    read: Callable[[Study, int], Any] | None = None
    write: Callable[[Study, int, Any], Study] | None = None


class _GridModel(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, session: Session, path: str, columns: Sequence[Column]) -> None:
        super().__init__()
        self._session, self._path, self._columns, self._rows = session, path, columns, 0

    def follow(self) -> None:
        rows = len(self._session.study.get(self._path))
        if rows != self._rows:
            self.beginResetModel()
            self._rows = rows
            self.endResetModel()
        elif rows:
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, len(self._columns) - 1))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return self._rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        field = self._columns[section].field
        answers: dict[int, Any] = {Role.DisplayRole: field.label, Role.ToolTipRole: tip(field.help)}
        return self._alignment(field) if role == Role.TextAlignmentRole else answers.get(role)

    @staticmethod
    def _alignment(field: Field) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignLeft if field.kind == "text" else Qt.AlignmentFlag.AlignRight
        return side | Qt.AlignmentFlag.AlignVCenter

    def flags(self, index: Index) -> Qt.ItemFlag:
        own = self._columns[index.column()]
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsEditable if own.write or not own.read else Qt.ItemFlag.NoItemFlags
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        own, study = self._columns[index.column()], self._session.study
        if role == Role.TextAlignmentRole:
            return self._alignment(own.field)
        if role not in (Role.DisplayRole, Role.EditRole) or index.row() >= len(study.get(self._path)):
            return None
        value = own.read(study, index.row()) if own.read else study.get(f"{self._path}.{index.row()}.{own.field.path}")
        return own.field.text(value) or (own.field.blank if role == Role.DisplayRole else "")

    def setData(self, index: Index, text: Any, role: int = Role.EditRole) -> bool:
        own, study = self._columns[index.column()], self._session.study
        if text == self.data(index, Role.EditRole):
            return True
        try:
            value = read_field(own.field, text, study)
            path = f"{self._path}.{index.row()}.{own.field.path}"
            changed = own.write(study, index.row(), value) if own.write else study.with_value(path, value)
        except InputError as error:
            self.refused.emit(f"Row {index.row() + 1} is unchanged. {explain(own.field, error)}")
            return False
        self.refused.emit("")
        self._session.edit(changed, own.field.label)
        return True


class Grid(QWidget):
    """`new_row` makes the row that Add appends; without it, rows can be neither added nor removed."""

    def __init__(
        self,
        session: Session,
        name: str,
        path: str,
        columns: Sequence[Column],
        new_row: Callable[[str], object] | None = None,
    ) -> None:
        super().__init__()
        self._session, self._name, self._path, self._new_row = session, name, path, new_row
        self._model, self.view, problem = _GridModel(session, path, columns), QTableView(), label(role="error")
        self.view.setModel(self._model)
        self.view.setAccessibleName(f"{name.capitalize()} table")
        self.view.setTabKeyNavigation(False)
        self.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.view.setEditTriggers(self.view.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.view.setWordWrap(False)
        self.view.verticalHeader().hide()
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.view.horizontalHeader()
        header.setMinimumSectionSize(24)
        header.setHighlightSections(False)  # In bold, a heading would outgrow its column.
        for at, own in enumerate(columns):
            if own.field.kind == "text":
                header.setSectionResizeMode(at, QHeaderView.ResizeMode.Stretch)
            else:
                texts = own.field.label, own.field.blank + "00", "0,000.000" * (own.field.kind == "money")
                widest = max(map(self.fontMetrics().horizontalAdvance, texts))
                header.resizeSection(at, widest + 13)
        self._remove = button("Remove", self._remove_row, "link")
        self._remove.setAccessibleName(f"Remove the selected {name}")
        actions = [row(button(f"Add {name}", self._add_row, "link"), self._remove, STRETCH)] if new_row else []
        self.setLayout(column(self.view, problem, *actions, spacing=2))
        problem.hide()
        self._model.refused.connect(lambda text: say(problem, text))
        self.view.selectionModel().currentChanged.connect(self._follow)
        session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self._model.follow()
        rows = self._model.rowCount()
        self.view.setVisible(rows > 0)
        height = (
            self.view.horizontalHeader().sizeHint().height() + rows * self.view.verticalHeader().defaultSectionSize()
        )
        self.view.setFixedHeight(height + 4)
        self._remove.setEnabled(self.view.currentIndex().isValid())

    def _add_row(self) -> None:
        assert self._new_row is not None
        study = self._session.study
        taken = {each.name for each in study.get(self._path)}
        name = next(name for n in range(len(taken) + 1, 999) if (name := f"{self._name.capitalize()} {n}") not in taken)
        with reporting(self):
            try:
                self._session.edit(study.with_row(self._path, self._new_row(name)), f"Add {self._name}")
            except InputError as error:
                raise InputError(f"No further {self._name} can be added: the study {error}.") from None
            self.view.setCurrentIndex(first := self._model.index(len(taken), 0))
            self.view.edit(first)

    def _remove_row(self) -> None:
        self._session.edit(
            self._session.study.without_row(self._path, self.view.currentIndex().row()), f"Remove {self._name}"
        )
