; The Windows installer: for one user, with no administrator rights and no internet.
; windows_setup.py defines BUNDLE, VERSION, ICON, REMOVALS, OUT and KB.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
AllowSkipFiles off

!include MUI2.nsh
!include LogicLib.nsh
!include x64.nsh

!define NAME "HCR Desk"
!define PROGRAM "$INSTDIR\HCR Desk.exe"
!define CODE "$INSTDIR\hcr-desk.pkg"
!define CODE_LINK "$INSTDIR\${NAME}.pkg"
!define UNINSTALLER "$INSTDIR\Uninstall HCR Desk.exe"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\HCRDesk"
!define KIND "HCRDesk.Fishery"

Name "${NAME}"
OutFile "${OUT}"
BrandingText "${NAME} ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${ENTRY}" "InstallLocation"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs ${NAME} ${VERSION} for you alone. It needs no administrator and no \
    internet.$\r$\n$\r$\nAn earlier version is replaced. Your fishery files are left as they are."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "${NAME} will be removed. Your fishery files and their backups are left as they are."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program that is running.
!macro RequireClosed FILE
    ${DoWhile} ${FileExists} "${FILE}"
        ClearErrors
        FileOpen $0 "${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Close ${NAME}, then try again." /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Abort "${NAME} is running. Nothing was changed."
        ${EndIf}
    ${Loop}
!macroend

!macro AnnounceFileKinds
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${RunningX64}
        MessageBox MB_ICONSTOP "${NAME} needs 64-bit Windows." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section
    !insertmacro RequireClosed "${PROGRAM}"
    !insertmacro RequireClosed "$INSTDIR\hcr-desk.exe"
    ; Only the old version knows its own files, and one left behind could be loaded by the new.
    ${If} ${FileExists} "${UNINSTALLER}"
        ExecWait '"${UNINSTALLER}" /S _?=$INSTDIR'
    ${EndIf}
    SetOutPath "$INSTDIR"
    WriteUninstaller "${UNINSTALLER}"
    File /r /x "${NAME}.pkg" "${BUNDLE}\*"
    ; Both programs run the same code, which each looks for under its own name. Not every disk has links.
    Delete "${CODE_LINK}"
    StrCpy $1 "${CODE_LINK}"
    StrCpy $2 "${CODE}"
    System::Call "kernel32::CreateHardLinkW(w r1, w r2, p 0) i .r0"
    ${If} $0 = 0
        CopyFiles /SILENT "${CODE}" "${CODE_LINK}"
    ${EndIf}

    SetOutPath "$PROFILE" ; where the shortcut starts. Documents may be on a share that drops
    CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${PROGRAM}"
    WriteRegStr HKCU "Software\Classes\.hcr" "" "${KIND}"
    WriteRegStr HKCU "Software\Classes\${KIND}" "" "${NAME} fishery"
    WriteRegStr HKCU "Software\Classes\${KIND}\DefaultIcon" "" '"${PROGRAM}",0'
    WriteRegStr HKCU "Software\Classes\${KIND}\shell\open\command" "" '"${PROGRAM}" "%1"'
    !insertmacro AnnounceFileKinds

    WriteRegStr HKCU "${ENTRY}" DisplayName "${NAME}"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon '"${PROGRAM}",0'
    WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"${UNINSTALLER}"'
    WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KB}
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro RequireClosed "${PROGRAM}"
    !insertmacro RequireClosed "$INSTDIR\hcr-desk.exe"
    !include "${REMOVALS}"
    Delete "${UNINSTALLER}"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\${NAME}.lnk"
    ReadRegStr $0 HKCU "Software\Classes\.hcr" ""
    ${If} $0 == "${KIND}"
        DeleteRegKey HKCU "Software\Classes\.hcr"
    ${EndIf}
    DeleteRegKey HKCU "Software\Classes\${KIND}"
    DeleteRegKey HKCU "${ENTRY}"
    !insertmacro AnnounceFileKinds
SectionEnd
