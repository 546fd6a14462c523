; Installs Batten for one user, with no administrator. windows.py defines VERSION, OUTPUT and
; KILOBYTES, and runs this beside the folder Batten, batten.ico, side.bmp and removals.nsh.

Target amd64-unicode
SetCompressor /SOLID lzma
SetCompressorDictSize 32
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Batten"
!define CLASSES "Software\Classes"
!define DOCUMENT "Batten.Document"
!define EDITOR "$INSTDIR\bin\batten-gui.exe"

Name "Batten"
BrandingText "Batten ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Batten"
InstallDirRegKey HKCU "${LISTING}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Batten"
VIAddVersionKey FileDescription "Batten's installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define MUI_ICON "batten.ico"
!define MUI_UNICON "batten.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "side.bmp"
!define MUI_WELCOMEPAGE_TEXT "Batten is an editor for cubic splines.$\n$\n\
  It is installed for you alone, and needs no administrator. It gets an entry in the Start menu, \
  opens .batten files, and adds the command batten to your PATH.$\n$\n\
  It is free software. Its licence, and those of Python, Qt and its other parts, are put with it in:\
  $\n$INSTDIR"
!define MUI_FINISHPAGE_RUN "${EDITOR}"
!define MUI_FINISHPAGE_RUN_TEXT "Open Batten"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Batten will be removed. Your documents and settings will stay."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that is running cannot be opened for writing.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
      "Batten is running. Close it, then press Retry." /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro WaitForBatten FOLDER
  !insertmacro WaitUntilClosed "${FOLDER}\bin\batten-gui.exe"
  !insertmacro WaitUntilClosed "${FOLDER}\bin\batten.exe"
!macroend

!macro ChangePath HOW
  nsExec::ExecToLog '"$INSTDIR\python\python.exe" -I "$INSTDIR\python\user_path.py" ${HOW} "$INSTDIR\bin"'
  Pop $0
  ${If} $0 != 0
    MessageBox MB_ICONEXCLAMATION "Your PATH could not be changed. To ${HOW} the command batten, \
      ${HOW} this folder there yourself:$\n$INSTDIR\bin" /SD IDOK
  ${EndIf}
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

!macro AnnounceAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"  ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "Batten needs Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section
  ; An earlier version removes its own files, of which this one may not know.
  ReadRegStr $1 HKCU "${LISTING}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    !insertmacro WaitForBatten $1
    DetailPrint "Removing the version that is installed"
    ExecWait '"$1\uninstall.exe" /S _?=$1'
    Delete "$1\uninstall.exe"
    RMDir $1
  ${EndIf}

  ; The uninstaller comes first, so that an install that is cut short can be removed.
  SetOutPath $INSTDIR
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${LISTING}" DisplayName "Batten"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "${EDITOR}"
  WriteRegStr HKCU "${LISTING}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
  File /r "Batten/*"

  StrCpy $OUTDIR $DOCUMENTS  ; where the shortcut starts, and so where the first file dialog opens
  CreateShortcut "$SMPROGRAMS\Batten.lnk" "${EDITOR}" "" "" 0 SW_SHOWNORMAL "" "Edit cubic splines"

  WriteRegStr HKCU "${CLASSES}\.batten" "" "${DOCUMENT}"
  WriteRegStr HKCU "${CLASSES}\${DOCUMENT}" "" "Batten document"
  WriteRegStr HKCU "${CLASSES}\${DOCUMENT}\DefaultIcon" "" '"${EDITOR}",0'
  WriteRegStr HKCU "${CLASSES}\${DOCUMENT}\shell\open\command" "" '"${EDITOR}" "%1"'
  !insertmacro AnnounceAssociations
  !insertmacro ChangePath add
SectionEnd

Section Uninstall
  !insertmacro WaitForBatten $INSTDIR
  !insertmacro ChangePath remove

  ReadRegStr $0 HKCU "${CLASSES}\.batten" ""
  ${If} $0 == "${DOCUMENT}"  ; another program may have taken it since
    DeleteRegValue HKCU "${CLASSES}\.batten" ""
    DeleteRegKey /ifempty HKCU "${CLASSES}\.batten"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${DOCUMENT}"
  !insertmacro AnnounceAssociations
  Delete "$SMPROGRAMS\Batten.lnk"

  !include removals.nsh
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
  DeleteRegKey HKCU "${LISTING}"
SectionEnd
