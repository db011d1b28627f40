; The installer, for one user and with no administrator rights. installer.py defines the capitalised values.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
Name "orcap"
OutFile "${SETUP}"
BrandingText "orcap ${VERSION}"

!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\orcap"
!define CLASSES "Software\Classes"
!define WINDOW "$INSTDIR\runtime\pythonw.exe"
InstallDir "$LOCALAPPDATA\Programs\orcap"
InstallDirRegKey HKCU "${LISTED}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "orcap"
VIAddVersionKey "FileDescription" "orcap setup"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "See the folder licences"

!include MUI2.nsh
!include WinVer.nsh
!include WordFunc.nsh
!define MUI_ICON "${WORK}/tree/orcap.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "orcap is installed for you alone, and needs no administrator. An earlier version is replaced. Your studies are not touched."
!define MUI_FINISHPAGE_TEXT "orcap is in the Start menu, and a study opens with a double click."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Open orcap"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenWindow
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your studies stay where they are."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be opened for writing. Nothing has been changed yet when this gives up.
!macro RequireClosed FILE
  ${DoWhile} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "orcap is running. Close it first." /SD IDCANCEL IDCANCEL`
      SetErrorLevel 5
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro RefuseFolder FOLDER
  MessageBox MB_ICONSTOP "Setup cannot write to ${FOLDER}. Nothing was changed. Run it again, and choose another folder." /SD IDOK
  SetErrorLevel 3
  Quit
!macroend

; NSIS drops a /D that cannot be a folder, and would then install somewhere else without a word.
!macro RequireFolderAsked
  System::Call "kernel32::GetCommandLine() t .r0"
  ClearErrors
  ${WordFind} "$0" " /D=" "E+1}" $1
  ${IfNot} ${Errors}
    StrCpy $2 $INSTDIR
    StrCpy $INSTDIR $1
    ${If} $INSTDIR != $2
      !insertmacro RefuseFolder "$1"
    ${EndIf}
  ${EndIf}
!macroend

; The earlier version must not be removed unless the new one can take its place.
!macro RequireWritable FOLDER
  ClearErrors
  CreateDirectory "${FOLDER}"
  FileOpen $0 "${FOLDER}\orcap-setup.tmp" w
  ${If} ${Errors}
    !insertmacro RefuseFolder "${FOLDER}"
  ${EndIf}
  FileClose $0
  Delete "${FOLDER}\orcap-setup.tmp"
!macroend

!macro ChangePath ACTION
  nsExec::Exec '"$INSTDIR\runtime\python.exe" "$INSTDIR\runtime\user_path.py" ${ACTION} "$INSTDIR\bin"'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "orcap needs Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
  !insertmacro RequireFolderAsked
FunctionEnd

Function OpenWindow
  Exec '"${WINDOW}" -m orcap_app'
FunctionEnd

Section
  !insertmacro RequireWritable "$INSTDIR"

  ; The earlier version removes its own files, which only it knows.
  ReadRegStr $1 HKCU "${LISTED}" "InstallLocation"
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    !insertmacro RequireClosed "$1\runtime\pythonw.exe"
    !insertmacro RequireClosed "$1\runtime\python.exe"
    DetailPrint "Removing the earlier version"
    ExecWait '"$1\uninstall.exe" /S _?=$1'
    Delete "$1\uninstall.exe"
    RMDir "$1"
  ${EndIf}

  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${LISTED}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${LISTED}" "DisplayName" "orcap"
  WriteRegStr HKCU "${LISTED}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${LISTED}" "DisplayIcon" "$INSTDIR\orcap.ico"
  WriteRegStr HKCU "${LISTED}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTED}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTED}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${LISTED}" "NoModify" 1
  WriteRegDWORD HKCU "${LISTED}" "NoRepair" 1
  DetailPrint "Copying orcap"
  SetDetailsPrint none
  File /r "${WORK}/tree/*"
  SetDetailsPrint both

  WriteRegStr HKCU "${CLASSES}\.orcap" "" "orcap.study"
  WriteRegStr HKCU "${CLASSES}\orcap.study" "" "orcap study"
  WriteRegStr HKCU "${CLASSES}\orcap.study\DefaultIcon" "" "$INSTDIR\orcap.ico"
  WriteRegStr HKCU "${CLASSES}\orcap.study\shell\open" "FriendlyAppName" "orcap"
  WriteRegStr HKCU "${CLASSES}\orcap.study\shell\open\command" "" '"${WINDOW}" -m orcap_app "%1"'
  ; The shortcut starts in this folder.
  SetOutPath "$PROFILE"
  CreateShortcut "$SMPROGRAMS\orcap.lnk" "${WINDOW}" "-m orcap_app" "$INSTDIR\orcap.ico" 0 SW_SHOWNORMAL "" "Build operating rooms, or open them for longer?"
  !insertmacro ChangePath add
SectionEnd

Section Uninstall
  !insertmacro RequireClosed "${WINDOW}"
  !insertmacro RequireClosed "$INSTDIR\runtime\python.exe"
  Delete "$SMPROGRAMS\orcap.lnk"
  ReadRegStr $0 HKCU "${CLASSES}\.orcap" ""
  ${If} $0 == "orcap.study"
    DeleteRegKey HKCU "${CLASSES}\.orcap"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\orcap.study"
  !insertmacro ChangePath remove
  SetDetailsPrint none
  SetOutPath "$TEMP"
  !include "${WORK}/removal.nsh"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${LISTED}"
SectionEnd
