//! The credentials that are known by the text around them. To add a kind, add a row.
//!
//! `rule.rs` says what the columns mean, and which `{NAMES}` a pattern may use. `tests.rs` runs
//! every example. In those, «» stands around what must be masked.

use super::rule::{CredentialRule, End, Section, Subject};

/// What `{KEYWORD}` and `{NAME}` can begin with, or hold.
const KEYWORD_CUES: &str =
    "pass|secret|psk|key|pwd|-pw|_pw|tpw|dpw|masterauth|pin=|pin:|pin i|pw=|pw:|token|community";

#[rustfmt::skip]
pub const TABLE: &[CredentialRule] = &[
    // Configurations.
    CredentialRule::new(KEYWORD_CUES, r"(?x)
            {START}{KEYWORD}\s+[a-z]+[.,]$ | (?:^|>\s*)secret\s.*
          | {NESTED}(?:password\s+0|key-string(?:\s+0)?)\s+([^\s\d].*\S)
          | {START}{KEYWORD}{FORMAT}\s+{VALUE}\s*;?\s*(?:\#\#.*)?$")
        .masks(&[" password «cisco»", " password 0 «two words»", "  key-string 7 «0822455D»", r#" secret "«$9$a b»"; ## SECRET-DATA"#])
        .spares(&["password incorrect", "password required pam_unix.so", "password hashes are salted", "> secret passage"]),
    CredentialRule::new(KEYWORD_CUES, r"(?x)
            {PROSE}
          | {START}{LEAD}(?:\s+\S+)*?\s+(?:{KEYWORD}|passwd){FORMAT}\s+{VALUE}")
        .masks(&[
            "r1(config)#enable secret level 15 0 «cisco»", "username ops password 7 «0822» role admin",
            "[sw-aaa]local-user ops password irreversible-cipher «huawei»", " set passwd ENC «fortinet»",
            "machine depot login kim password «tulip»", "option password '«two words»'",
        ])
        .spares(&["service password-encryption", "set the password policy", "set password for kim"]),
    CredentialRule::new(KEYWORD_CUES, r"(?x)
            {PROSE} | {SEARCH}.* | (?:^|[\s\#>\]])(?:(?:re)?set-|get-|change-|systemd-|[a-z]+_)\S*
          | (?:^|[\s\#>\]]){COMPOUND}{FORMAT}\ {VALUE}")
        .masks(&[" client 192.0.2.1 server-key «coa»", " ikev2 remote-authentication pre-shared-key «vpn»"])
        .spares(&["the pre-shared-key command", "show run | include auth-key first", "users reset-password kim"]),
    CredentialRule::new(" sec| pas", r"(?x)
            {START}(?:en[able]*|user[name]*\s+\S+(?:\s+pri\w*\s+\d+)?)
            \s+(?:secr?e?|pass?w?o?r?){FORMAT}\s+{VALUE}")
        .masks(&["ena sec «cisco»", "user kim priv 15 pass 0 «cisco»"])
        .spares(&["user kim passed the test"]),
    CredentialRule::new("passwd ", r"{START}passwd\s+{VALUE}(?:\s+encrypted|(?:\s+[a-z]*)?{MORE})").unusual()
        .masks(&["passwd «2KFQnbNIdI.2KYOU» encrypted"])
        .spares(&["passwd kim2"]),
    CredentialRule::new("key", r"(?x)
            {START}(?:set\s+|option\s+)?key\d?\s+(?:\d{1,4}\s*;?|[a-z]+[.,])$
          | (?:{NESTED}|{START}(?:set|option|pac)\s+)key\d?(?:\s+config-key\s+\S+)?{FORMAT}\s+{VALUE}\s*;?\s*$")
        .masks(&[" key 7 «0822455D0A16»", " key «tacplus»", " key authentication cipher «h3c»"])
        .spares(&["key chain CORE", " key 100", " key client.key", "crypto key generate rsa"]),
    CredentialRule::new("key", r"^key\s+\d{1,4}$|^key(?:\s+config-key\s+\S+)?{FORMAT}\s+{VALUE}\s*$").unusual()
        .masks(&["key 7 «0822455D0A16»"])
        .spares(&["key north"]),
    CredentialRule::new("tacacs|radius|server-private|isakmp|pre-shared-|ldap-server|failover|iwconfig|0bit |8bit ", r"{PROSE}|\skey?{FORMAT}\s+{VALUE}")
        .masks(&["tacacs-server host 192.0.2.5 key «tacplus»", "crypto isakmp key 6 «vpn» address 192.0.2.9"])
        .spares(&["the radius key is not set"]),
    CredentialRule::new("key|authentication|auth-type|ospf", r"(?x)
            (?:key|authentication(?:-mode|-type)?|auth-type|spi)(?:\s+\d+)?
            \s+(?:{ALGORITHM}|simple|text){FORMAT}\s+{VALUE}")
        .masks(&[
            "ntp authentication-key 100 md5 «tick» 7", " ip ospf message-digest-key 1 md5 7 «0822»",
            " ospf authentication-mode md5 1 plain «area»",
        ])
        .spares(&["ip authentication mode eigrp 1 md5", " standby 1 authentication md5 key-chain HSRP"]),
    CredentialRule::new("standby|vrrp|glbp|nhrp", r"\sauthentication{FORMAT}\s+{VALUE}\s*$")
        .masks(&[" standby 1 authentication «cisco»", " ip nhrp authentication «dmvpn»"])
        .spares(&[" standby 1 authentication md5"]),
    CredentialRule::new("cipher", r"\b(?:cipher|ciphertext)\s+([%$@]\S*)")
        .masks(&[" peer-address 192.0.2.1 cipher «%^%#Kq'2w\"Zx%^%#»"])
        .spares(&["ssh server cipher aes128_ctr"]),
    CredentialRule::new(" enc | encrypted |-- text", r"\sENC\s+{VALUE}|\s(?:encrypted|-- text)\s+{QUOTED}").unusual()
        .masks(&["    set key-encrypt 1 ENC «AK1xT0Zq9wLm+w==»", r#"    key 1 -- text "«cisco»""#])
        .spares(&["the ENC column"]),

    // SNMP.
    CredentialRule::new("snmp", r"(?x)
            {PROSE} | {SEARCH}.*
          | \s(?:community(?:-name|-map|-string)?|commu?n?i?t?|securityname|trap-group)
            (?:\s+(?:read|write|ro|rw|readonly|readwrite))?{FORMAT}\s+{VALUE}")
        .masks(&[
            "snmp-server community «public» RO 10", " snmp-agent community read cipher «poll»",
            "set snmp community «noc» authorization read-only",
        ])
        .spares(&["show snmp community brief", "/snmp community print"]),
    CredentialRule::new("snmp", r"(?x)
            snmp\S*\s+host\s.*\s(?:community|version\s+3|use-vrf|source-interface)\b.*
          | snmp\S*\s+host\s+\S+(?:\s+(?:vrf\s+\S+|traps?|informs?|version\s+\S+))*{FORMAT}\s+{VALUE}")
        .masks(&["snmp-server host 192.0.2.9 traps version 2c «noc» bgp"])
        .spares(&["snmp-server host 192.0.2.9 version 3 priv watch"]),
    CredentialRule::new("snmp|createuser", r"(?x)
            (?:\s(?:auth|priv|privacy-mode)|createUser\s+\S+)\s+{ALGORITHM}(?:\s+(?:128|192|256))?{FORMAT}
            \s+{VALUE}(?:\s+(?:DES|AES)\s+{VALUE})?
          | \spriv\s+0x(\w*)")
        .masks(&["snmp-server user kim ops v3 auth sha «plum» priv aes 128 «pear»"])
        .spares(&["snmp-server group ops v3 priv read ALL"]),
    CredentialRule::new("community|com2sec|sink ", r"(?x)
            ^\s*(?:(?:ro|rw|trap)community6?|com2sec\s+\S+\s+\S+|(?:trap2?|inform)sink\s+\S+)\s+{VALUE}
          | ^\s*community\s+{VALUE}\s*(?:\{|{MORE})")
        .masks(&["rocommunity «noc» 192.0.2.0/24", "    community «noc» {"])
        .spares(&[" set community 65000:100 additive", "community PEERS members 65000:1;"]),
    CredentialRule::new("snmp {", r"^\s+community\s+([^\s;]+)")
        .within(Section { starts: r"^snmp \{", end: End::Unless(r"^\s") })
        .masks(&["snmp {\n    community «noc»;"])
        .spares(&["snmp {\n}\n    community PEERS;"]),
    CredentialRule::new("edit snmp|tion snmp", r"\bcommunity\s+([^\s;]+)")
        .within(Section { starts: r"(?:edit|configuration) snmp\]?$", end: End::At(r"^\[edit(?:\]| [^s])|^(?:top|up|exit|quit)\b|\bshow\s") })
        .masks(&["edit snmp\nset community «noc»", "show configuration snmp\ncommunity «noc»;"])
        .spares(&["edit snmp\ntop\nset community PEERS"]),
    CredentialRule::new("community", r"^\s*(?:Group name|Community Index):\s*(\S+)|^(\S+)(?:\s+network-|\s*\S*{MORE})")
        .within(Section { starts: r"^\s*Community(?: name:|\s+Group)", end: End::Unless(r"^[-_ ]+$|\snetwork-|^\s*Community ") })
        .masks(&["Community name:«noc»\n  Group name:«noc»", "Community    Group / Access\n«noc»    network-operator"])
        .spares(&["  Group name:ops"]),
    CredentialRule::new("snmp", r"(?:^|\s)set\s+name\s+{VALUE}")
        .within(Section { starts: "config system snmp community", end: End::Unless(r"\b(?:set|edit|next|config)\b|^\s+end") })
        .masks(&["config system snmp community\n    edit 1\n        set name \"«noc»\""])
        .spares(&["config system snmp community\nend\n        set name \"lan\""]),
    CredentialRule::new("snmp", r"\sname={VALUE}")
        .within(Section { starts: r"/snmp[ /]community\s*$", end: End::Unless(r"^(?:add|set|\s)") })
        .masks(&["/snmp community\nset [ find default=yes ] name=«noc»"])
        .spares(&["/snmp community\n/ppp profile\nadd name=office"]),
    CredentialRule::new("snmp", r"snmp[ /]community[ />].*\sname={VALUE}")
        .masks(&["/snmp community add name=«noc»"])
        .spares(&["/snmp set name=edge"]),

    CredentialRule::new("user: ", r"^user:\s+(\S+)(?:\s+security model: v[12]|[\sa-z:]*{MORE})")
        .masks(&["user: «noc»    security model: v2c"])
        .spares(&["user: watch    security model: v3 priv"]),

    // Values with names.
    CredentialRule::new(KEYWORD_CUES, r#"(?x)
            {NOT_A_NAME} | {ARROW}
          | {NAME}["']?(?:=>?|\s+=>?\ {0,2})(?:{QUOTED}|(\S+?)(?:[&;,]\w+=|\s|$))"#)
        .masks(&[
            "wl0_wpa_psk=«home»", "PGPASSWORD=«tulip» psql -h depot", "mysqldump --password='«a b»' shop",
            "/ppp secret add name=kim password=«pppoe» service=any", "GET /?user=kim&pwd=«tulip»&x=1",
        ])
        .spares(&["PWD=/home/Kim", "bypass=always", "password_file=keys", "DB_PASS=$OTHER", "pptp_pass=1"]),
    CredentialRule::new(KEYWORD_CUES, r#"(?x)
            ^\s*[\w.-]*(?:{NOT_A_NAME}|{ARROW}) | ^\s*[A-Z\d_]+=
          | ^\s*[\w.-]*{NAME}(?:=|\s+=\ {0,2})([^\s"'].*?)(?:[\s&;,]+[\w.-]+=|\s[\s\#;]|\s*\\?$)"#)
        .masks(&["wpa_passphrase=«correct horse battery»"])
        .spares(&["password = input('Password: ')", "  Password ===>           New password ===>"]),
    CredentialRule::new(KEYWORD_CUES, r#"^\s+(?:([^\s"]*)"|{VALUE})"#)
        .within(Section { starts: r#"{NAME}=(?:"[^"]*)?\\$"#, end: End::Unless(r"^\s+\S+\\$") })
        .masks(&["add name=kim password=\\\n    «pppoe» service=any"])
        .spares(&["add password=\"\" name=\\\n    kim"]),
    CredentialRule::new(KEYWORD_CUES, r#"(?x)
            {NOT_A_LABEL}
          | {LABEL}["']?[\ .]*:\ {0,2}(?:("[^"]*"|'[^']*'|["'][^"']*{MORE})|{UNQUOTED}\s*$)"#)
        .masks(&["  db_password: «tulip»", r#"{"user":"kim","password":"«a b»","x":1}"#, "Community name: «noc»"])
        .spares(&[
            "passwd: password updated successfully", "Password: incorrect", "Token: 7C41",
            "/etc/passwd:root", "Community: 65000:100", "Password: r1>", r#"read -p "Key passphrase: " k; echo "done""#,
        ]),
    CredentialRule::new(KEYWORD_CUES, r"(?x)
            {NOT_A_LABEL}
          | {LABEL}[\ .]*(?:(?::|=+>)\ {0,3}{UNQUOTED}(?:\s|$)|:\s*{UNQUOTED}\s*$)
          | {LABEL}\s*\[([^\]\s]*)(?:\]\s*:|\]?\s*{MORE})").unusual()
        .masks(&["User: kim  Password: «Tulip-77»  Role: ops", "Enter enable password [«Tulip-77»]: "])
        .spares(&["Password:            PF3=Exit", "Change password [yes/no]: "]),
    CredentialRule::new(KEYWORD_CUES, r"(?x)
            {SEARCH}.*
          | (?:^|[^\w/.=-])-{0,2}(?i:{KEYWORD}|passcode)(?:\s+for\s+\S+\s+is:?|\s+is:?|\s+(?:re)?set\s+to|\s+changed\s+to)?
            {FORMAT}\s{1,3}{VALUE}
          | \bPIN\s+is\s+{VALUE}").unusual()
        .masks(&["mgmt-user kim root password «Tulip-77»", "Your new password is «Tulip-77»", "ALTER ROLE kim PASSWORD '«tulip»';"])
        .spares(&["Password last changed 3 days ago", "grep -i password notes2", "Failed password for root",
            "ssh -o PreferredAuthentications=password kim@depot1"]),
    CredentialRule::new("password(|phrase(|pwd(", r"\b(?:(?i:password|phrase|(?:cur|new|rmt)pwd)|[A-Z]*PWD)\(\ *(?:{QUOTED}|([^\s()]+))")
        .masks(&["ALTUSER KIM PASSWORD(«TULIP») RESUME", "chgpwd curpwd(«tulip») newpwd(«aster»)", "STRTCPTELN RMTPWD('«tulip»')"])
        .spares(&["check_password(entry)", "getpwd(entry)", "CHGUSRPRF KIM PWDEXP(*YES)"]),
    CredentialRule::new(KEYWORD_CUES, r#"(?x)
            \b(?:setenv|set(?:\s+(?:-[xglU]+|--(?:export|global|local|universal)))+)\s+\w*{NAME}\s+{VALUE}
          | (?:define\(\s*["']\w*{NAME}["']\s*,\s*|=\s*"[\w.]*{NAME}"\s+(?i:val|value)=){QUOTED}"#)
        .masks(&["setenv DB_PASS «tulip»", "define('DB_PASSWORD', '«tulip»');", r#"<DM name="Password" val="«tulip»"/>"#,
            "set -gx API_TOKEN «tulip»", "set --export DB_PASS «tulip»"])
        .spares(&[r#"<input type="password" name="pw">"#, "set -e API_TOKEN EDITOR"]),
    CredentialRule::new(KEYWORD_CUES, r"<[\w:-]*{NAME}>([^<]*)(?:</|<?{MORE})")
        .masks(&["<AdminPassword>«tulip»</AdminPassword>"])
        .spares(&["usage: connect <name> <password> [world]"]),

    // Command lines.
    CredentialRule::new(KEYWORD_CUES, r"(?x)
            {PROSE} | \b(?:mysql|psql|pg_)\w*\s.*--password\s | \s--(?:no|ask|skip)-\S*
          | \s--?[\w-]*(?:password|passwd|passphrase|pass|pw|secret|token|api-?key)\ ([^\s-]\S*)
          | (?:\s/(?i:pass|password|pwd)|\spass):{VALUE}")
        .masks(&["wget --ftp-password «tulip» ftp://depot", "openssl rsa -passin pass:«tulip»", "cmdkey /add:depot /pass:«tulip»"])
        .spares(&["psql --no-password shop", "mysql --password shop", "tool --password --verbose", "  --password PASSWORD"]),
    CredentialRule::new("mysql|mariadb|7z", r"\b(?:mysql|mariadb|7z)[\w.-]*{ARGUMENTS}\s-p{VALUE}")
        .masks(&["mysql -uapp -p«tulip» shop", "mysqldump -e 'a; b' -p'«a b»'"])
        .spares(&["mysql -u app -p shop", "mkdir -p old/mysql", "ssh -p2222 mysql1"]),
    CredentialRule::new("mysql|mariadb", r"(?:^|\s)-p{VALUE}")
        .within(Section { starts: r"\b(?:mysql|mariadb).*\\$", end: End::Unless(r"\\$") })
        .masks(&["mysql -u root \\\n> -p«tulip»"])
        .spares(&["mysql -u root \\\n> shop\nssh -p2222 depot"]),
    CredentialRule::new("test aaa|rmon event|mgmtuser add|config radius|execute |ftp> |quote pass|ssh-keygen|securestring|schtasks", r"(?x)
            \b(?: test\s+aaa\s+group\s+\S+\s+\S+ | rmon\s+event\s.*\btrap | mgmtuser\s+add\s+\S+
                | config\s+radius\s.*\s(?:ascii|hex) | execute\s+(?:backup|restore)\s+\S+\s+s?ftp\s+\S+\s+\S+\s+\S+
                | ftp>\s+user\s+\S+ | (?i:quote\s+pass|ConvertTo-SecureString) | ssh-keygen{ARGUMENTS}\s-[NP]
                | schtasks\s.*\s/(?i:rp) )\s+{VALUE}")
        .masks(&["test aaa group tacacs+ kim «tulip» legacy", "ftp> user kim «tulip»", "ssh-keygen -f id -N «tulip»"])
        .spares(&["ftp> user kim", "ssh-keygen -N '' -f id"]),
    CredentialRule::new("sshpass|psexec|mongo|docker login|podman login|az login|oc login|useradd|usermod|ftpget|ftpput", r"(?x)
            usage:.* | \bsshpass(?:\s+-[^\sp]\S*)*\s+-p\s*{VALUE}
          | \b(?:mongo\w*|psexec|(?:docker|podman|az|oc)\s+login|useradd|usermod|(?:nc)?ftp(?:get|put)){ARGUMENTS}\s-p\s*{VALUE}")
        .masks(&["sshpass -p «tulip» ssh -p 2222 depot", "ftpget -u kim -p «tulip» depot a b"])
        .spares(&["sshpass -e ssh -p 2222 depot"]),
    CredentialRule::new("ipmitool|sqlcmd|isql|zip |mosquitto_|ldap|redis-cli", r"(?x)
            \b(?:(?:ipmitool|sqlcmd|isql|zip|unzip|mosquitto_\w+){ARGUMENTS}\s-P
               | ldap[a-z]+{ARGUMENTS}\s-w | redis-cli{ARGUMENTS}\s-a)\s*{VALUE}")
        .masks(&["ipmitool -H bmc -U kim -P «tulip» power on", "ldapsearch -x -w «tulip»", "redis-cli -a «tulip»"])
        .spares(&["ipmitool -p 623 power on", "ldapsearch -x -W uid=kim"]),
    CredentialRule::new("snmpwalk|snmpget|snmpset|snmpbulk|snmptrap|snmptable", r"\s-[cAX]\s*{VALUE}")
        .masks(&["snmpwalk -v2c -c «noc» depot", "snmpget -v3 -a SHA -A «plum» -x AES -X «pear» depot"])
        .spares(&["snmpwalk -v2c -Cc depot"]),
    CredentialRule::new("curl|lftp|smbclient|rpcclient", r#"(?x)
            \b(?:curl|lftp|smbclient|rpcclient){ARGUMENTS}\s(?:-[a-zA-Z]*[uU]\s*|--(?:proxy-)?user[\s=]+)
            (?:"[^"\s:,%]*[:,%]([^"]*)|'[^'\s:,%]*[:,%]([^']*)|[^\s:,%]*[:,%]{VALUE})"#)
        .masks(&["curl -su api:«tulip» http://depot", "curl --user 'api:«a b»'", "smbclient //depot/a -U kim%«tulip»"])
        .spares(&["curl -u api http://depot:8080/"]),
    CredentialRule::new("echo |printf |chpasswd", r#"(?x)
            \b(?:echo|printf)\s+(?:-\w+\s+)*["']?[\w.$-]+:([^|]*?)["']?\s*(?:\|{PRIVILEGED}chpasswd|(?:\|[^|]*)?{MORE})
          | \bchpasswd{ARGUMENTS}\s*<<<\s*["']?[\w.$-]+:([^"']*)"#)
        .masks(&["echo kim:«tulip» | chpasswd", "echo 'kim:«a b»' | sudo chpasswd", "chpasswd <<< 'kim:«tulip»'"])
        .spares(&["echo host:port | cut -d: -f1"]),
    CredentialRule::new("chpasswd", r"^(?:>\ )?[\w.-]+:(\S+)$")
        .within(Section { starts: r"\bchpasswd(?:\s+-\w+)*\s*(?:<<.*)?$", end: End::Unless(r"^(?:>\ )?[\w.-]+:\S+$") })
        .masks(&["chpasswd <<END\nkim:«tulip»\nlee:«aster»"])
        .spares(&["chpasswd\nls\ndepot:8080"]),
    // The first of these two keeps back what the second may yet need.
    CredentialRule::new("echo |printf ", r"\b(?:echo|printf)\s+(?:-\w+\s+)*{VALUE}\s*(?:\|[^|]*)?{MORE}").unusual()
        .masks(&["echo «Tulip-77» | sudo -S id"])
        .spares(&["echo Tulip-77"]),
    CredentialRule::new("echo |printf ", r"(?x)
            \b(?:echo|printf)\s+(?:-\w+\s+)*{VALUE}\s*\|
            (?:{PRIVILEGED}(?:passwd|smbpasswd|su|kinit)\b|\s*sudo\s+-\w*S|.*--password-stdin)")
        .masks(&["echo «tulip» | passwd --stdin kim"])
        .spares(&["echo tulip | sudo tee note"]),
    CredentialRule::new("net use|net.exe use|net1 use", r"(?xi)
            \bnet(?:1|\.exe)?\s+(?:user(?:\s+/\S+)*\s+(?:\x22[^\x22]*\x22|[^\s/]\S*)|use\s+(?:\S+\s+)?\\\\\S+)
            (?:\s+/\S+)*\s+{VALUE}")
        .masks(&["net user kiosk «tulip» /add", r"NET USE Z: \\depot\a /user:kim «tulip»"])
        .spares(&["net user kiosk /delete", "net user kiosk *", "net user /add kiosk"]),
    CredentialRule::new("htpasswd|wpa_passphrase|mysqladmin|openssl passwd|mkpasswd", r"(?x)
            \b(?:htpasswd(?:\s+-\w+)*\s+-\w*b\w*(?:\s+-\w+)*\s+\S+\s+\S+|wpa_passphrase\s+(?:\x22[^\x22]*\x22|\S+)
               | mysqladmin{ARGUMENTS}\spassword|openssl\s+passwd(?:\s+-salt\s+\S+|\s+-\w+)*)\s+{VALUE}")
        .masks(&["htpasswd -cb users kim «tulip»", "wpa_passphrase home «tulip»", "openssl passwd -6 «tulip»"])
        .spares(&["htpasswd -c users kim"]),
    CredentialRule::new("sqlplus|expdp|impdp|rman ", r#"\b(?:sqlplus|expdp|impdp|rman\s+target)(?:\s+-\w+)*\s+["']?\w+/([^\s@]+)"#)
        .masks(&["sqlplus -s scott/«tiger»@shop"])
        .spares(&["sqlplus / as sysdba"]),
    CredentialRule::new(" using ", r"(?i)\bconnect\s+(?:to\s+\S+\s+)?user\s+\S+\s+using\s+(?:{QUOTED}|(\S+))")
        .masks(&["CONNECT TO DEPOT USER KIM USING '«tulip»'", "db2 connect to depot user kim using «tulip»"])
        .spares(&["connect to the host as user kim using ssh"]),
    CredentialRule::new("identified ", r"(?i)\bidentified\s+(?:with\s+\S+\s+)?by\s+(?:password\s+)?(?:{QUOTED}|(\S+);|(\S*){MORE})")
        .masks(&["CREATE USER kim IDENTIFIED BY '«tulip»';"])
        .spares(&["it is identified by its name"]),
    CredentialRule::new("://", r"://[^\s/:@]*:(?:([^\s/]+)@|\d*$|([^\s/]+){MORE})")
        .masks(&["copy run ftp://kim:«tu@lip»@192.0.2.50/a.cfg"])
        .spares(&["curl http://192.0.2.9:8080/a@b", "ssh://kim@depot:22"]),

    // Other protocols, as they are typed or traced.
    CredentialRule::new("authorization:|api-key:|auth-token:", r#"(?xi)
            (?:authorization:\s*(?:basic|bearer|digest|token|ntlm|negotiate)\s+|(?:api-key|auth-token):\s*)([^\s"']+)"#)
        .masks(&["> Authorization: Basic «a2ltOnR1bGlw»", "curl -H 'authorization: Bearer «abc.def»' depot"])
        .spares(&["Authorization: read-only"]),
    CredentialRule::new("pass ", r"^(?:>\s*(?i:pass)|pass)\s+(\S+)\s*$")
        .masks(&["pass «tulip»", "> PASS «tulip»"])
        .spares(&["pass in on em0", "PASS src/a.test.js"]),
    CredentialRule::new("user ", r"^pass\s+(.+)")
        .within(Section { starts: r"^(?i:user)\s+\S+\s*$", end: End::Unless(r"^(?:\+OK|331)") })
        .masks(&["user kim\n+OK\npass «correct horse»"])
        .spares(&["user kim\nls\npass the salt"]),
    CredentialRule::new(" login ", r#"(?xi)
            ^(?:>\s*)?(?:[a-z]*\d+|[a-z.?]|tag)\s+login\s+
            (?:(?:attempts?|failures?|sessions?)\b.*|(?:"[^"]*"|\S+)\s+{VALUE}\s*$)"#)
        .masks(&["a1 LOGIN kim «tulip»", r#". login "kim" "«a b»""#])
        .spares(&["3 login attempts today", "no login local first"]),
    CredentialRule::new(" plain ", r"(?i)\bauth(?:enticate)?\s+plain\s+([a-z\d+/=]+)\s*$").unusual()
        .masks(&["AUTH PLAIN «AGtpbQB0dWxpcA==»"])
        .spares(&["250-AUTH PLAIN LOGIN"]),

    // Hashes and keys.
    CredentialRule::new("$1$|$2$|$2a$|$2b$|$2y$|$5$|$6$|$7$|$8$|$9$|$y$|$apr1$|$argon2|sha}", r"(?x)
            (?:\$(?:[15-9y]|2[aby]?|apr1|argon2\w*)\$|\{S?SHA\})([\w./$=,+*-]{8,}|[\w./$=,+*-]+{MORE})")
        .masks(&["root:$6$«Sa1t$Vq8mN2xK7pL0wR4t»:19600:0:99999:7:::"])
        .spares(&["daemon:*:19600:0:99999:7:::", "echo $1$2"]),
    CredentialRule::new("root:|admin:|:0:", r"^[\w.-]+:!*(?:([\w./]{13}):\d+:\d|([\w./]{1,13})(?::\d*:?)?{MORE})").unusual()
        .masks(&["root:«ab8nBoH3mb8.g»:0:0::/root:/bin/sh"])
        .spares(&["root:x:0:0:root:/root:/bin/sh"]),
    CredentialRule::new("private key|private-lines", r#"(?x)
            -----.*
          | ([A-Za-z\d+/*]{20,}=*)
          | (?:^[\s"]*|>\ )([A-Za-z\d+/*]+=*)[\s"]*$
          | ([A-Za-z\d+/]+){MORE}"#)
        .within(Section { starts: r#"BEGIN[A-Z\d ]*PRIVATE KEY[A-Z ]*-+\s*$|^Private-Lines:"#, end: End::Unless(r"[A-Za-z\d+/*]{20}|^[\w-]+: ") })
        .masks(&["-----BEGIN RSA PRIVATE KEY-----\n«MIIEvQIBADANBgkqhkiG9w0B»\n«Zm9y»\n-----END RSA PRIVATE KEY-----\ndone"])
        .spares(&["-----BEGIN CERTIFICATE-----\nMIIEvQIBADANBgkqhkiG9w0B"]),
    // A pager shows a key's rows again, in any order, and with its own between them.
    CredentialRule::new("private key", r"^([A-Za-z\d+/*]{40,}=*|[A-Za-z\d+/]+=+|[A-Za-z\d+/]+{MORE})\s*$")
        .within(Section { starts: r"BEGIN[A-Z\d ]*PRIVATE KEY", end: End::At(r"BEGIN[A-Z\d ]*(?:CERTIFICATE|PUBLIC)") })
        .masks(&["-----BEGIN PRIVATE KEY-----\nkey.pem\n«MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIB»"])
        .spares(&["-----BEGIN PRIVATE KEY-----\n-----BEGIN CERTIFICATE-----\nMIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIB"]),
    CredentialRule::new("private key-----", r#"BEGIN[A-Z\d ]*PRIVATE KEY-----([^"'-]+)"#)
        .masks(&[r#""key": "-----BEGIN PRIVATE KEY-----«\nMIIEvQ\n»-----END PRIVATE KEY-----""#])
        .spares(&["grep -l 'BEGIN PRIVATE KEY-----' *"]),

    // Prompts, beside those with one of `PASSWORD_WORDS`, which `typing` knows in any wording.
    CredentialRule::new("pw|clave|psk|key|secret|community|pin", r"(?x)
            .*(?:\?|\b(?:y/n|yes|no)[\])]|\ba\ community|palabra\ clave).*
          | (?:^|[^a-z])(pw|clave(?:\ de\ acceso)?|psk|passkey|secret|pin(?:\ code|\ number)?|community(?:\ string|\ name)?
                | (?:pre-?\ ?shared|shared|secret|wpa[23]?|wep|wi-?fi|network|encryption|authentication|security|api)[\ -]key)
            (?:\ for\ \S+)?(?:\s*[\[(][^\])]*[\])])*\s*:$").on(Subject::Prompt)
        .masks(&["PW:", "Clave:", "Enter WPA pre-shared key (8-63 characters):", "Community string [public]:"])
        .spares(&["Press any key:", "Change the shared key? [no]:", "Enclave:", "Host key:"]),

    // Labels of fields that the form does not hide.
    CredentialRule::new("pass|pin|pw |pw:|pwd|pswd|secret|clave|n code|s code|kennw|wachtw|contrase|senha|senord|hasł|hasŁ\
               |heslo|salasana|jelsz|parola|ifre|арол|АРОЛ", r"(?x)
            .*\b(?:and|days|until|since|last|press|postal|y/n)\b.*
          | (?:^|[^a-z])({PASSWORD}|pin|pw|pwd|pswd|secret|clave)
            (?:\s+(?:again|code|number|no|(?:to\s+)?(?:confirm|verif)\w*|nueva|actuel|for\s+\S+)|\s*\([^)]*\))?[\ .:=>_-]*$").on(Subject::Label)
        .masks(&["New password", "PIN", "Password (again)", "Neues Kennwort", "ПАРОЛЬ"])
        .spares(&["Token", "Password interval", "Days until new password", "Shipping", "Boarding pass"]),
];
