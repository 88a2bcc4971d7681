package planday

// Scope is one permission that an app can ask for.
type Scope struct {
	Name        string `json:"name"`
	API         string `json:"api"`
	Description string `json:"description"`
	Sensitive   bool   `json:"sensitive"`
}

// The headings that many scopes share.
const (
	hrAPI          = "HR"
	sensitiveHRAPI = "HR, sensitive"
	schedulingAPI  = "Scheduling"
	punchClockAPI  = "Punch clock"
	absenceAPI     = "Absence"
	securityAPI    = "Security groups"
)

// IdentityScopes lists the scopes that concern the sign-in and not an API.
var IdentityScopes = []Scope{
	{"openid", "Identity", "Returns an id_token that says who signed in. Always requested.", false},
	{"offline_access", "Identity", "Returns a refresh token, so the connection lasts. Always requested.", false},
	{"email", "Identity", "Undocumented. Probably adds the user's email address to the token.", false},
	{"plandayid", "Identity", "Undocumented. Probably adds Planday's own user and portal claims.", false},
}

// Scopes lists the API scopes, in the order of the grid. The descriptions follow from the names.
var Scopes = []Scope{
	{"employee:read", hrAPI, "See employees: names, contact details, departments and groups.", false},
	{"employee:create", hrAPI, "Add new employees to the portal.", false},
	{"employee:update", hrAPI, "Change the details of existing employees.", false},
	{"employee:deactivate", hrAPI, "Deactivate employees, which ends their access to the portal.", false},
	{"employee:history", hrAPI, "See how each employee's record has changed over time.", false},
	{"department:read", hrAPI, "See the portal's departments.", false},
	{"department:create", hrAPI, "Add departments.", false},
	{"department:update", hrAPI, "Rename or renumber departments.", false},
	{"department:delete", hrAPI, "Delete departments.", false},
	{"employeegroup:read", hrAPI, "See employee groups, such as kitchen or reception.", false},
	{"employeegroup:create", hrAPI, "Add employee groups.", false},
	{"employeegroup:update", hrAPI, "Change employee groups.", false},
	{"employeegroup:delete", hrAPI, "Delete employee groups.", false},
	{"skill:read", hrAPI, "See the skills that employees can hold.", false},
	{"skill:create", hrAPI, "Define new skills.", false},
	{"skill:update", hrAPI, "Change existing skills.", false},
	{"skill:delete", hrAPI, "Delete skills.", false},
	{"employeetype:read", hrAPI, "See the types of employment, such as full time or seasonal.", false},

	{"bankaccount:read", sensitiveHRAPI, "See employees' bank account details.", true},
	{"bankaccount:create", sensitiveHRAPI, "Give a bank account when adding an employee.", true},
	{"bankaccount:update", sensitiveHRAPI, "Change the bank account an employee is paid into.", true},
	{"birthdate:read", sensitiveHRAPI, "See employees' dates of birth.", true},
	{"birthdate:create", sensitiveHRAPI, "Give a date of birth when adding an employee.", true},
	{"birthdate:update", sensitiveHRAPI, "Change an employee's date of birth.", true},
	{"ssn:read", sensitiveHRAPI, "See employees' social security numbers.", true},
	{"ssn:create", sensitiveHRAPI, "Give a social security number when adding an employee.", true},
	{"ssn:update", sensitiveHRAPI, "Change an employee's social security number.", true},

	{"shift:read", schedulingAPI, "See the schedule: who works where and when.", false},
	{"shift:create", schedulingAPI, "Put new shifts on the schedule.", false},
	{"shift:update", schedulingAPI, "Change or reassign shifts.", false},
	{"shift:delete", schedulingAPI, "Take shifts off the schedule.", false},
	{"shiftposition:read", schedulingAPI, "See the positions that shifts are planned for.", false},
	{"shiftposition:create", schedulingAPI, "Add positions to the schedule.", false},
	{"shiftposition:update", schedulingAPI, "Change positions.", false},
	{"shiftposition:delete", schedulingAPI, "Delete positions.", false},
	{"shifttype:read", schedulingAPI, "See shift types, such as training or on call.", false},
	{"shifttype:create", schedulingAPI, "Define new shift types.", false},
	{"shifttype:update", schedulingAPI, "Change shift types.", false},
	{"shifttype:delete", schedulingAPI, "Delete shift types.", false},
	{"timeandcost:read", schedulingAPI, "See scheduled hours and what they cost in wages.", false},

	{"punchclockshift:read", punchClockAPI, "See when employees punched in and out.", false},
	{"punchclockshift:create", punchClockAPI, "Punch employees in and out.", false},
	{"punchclockkioskprofile:read", punchClockAPI, "See the settings that punch clock kiosks use.", false},
	{"punchclockkioskprofile:create", punchClockAPI, "Add settings for punch clock kiosks.", false},
	{"punchclockkioskdevice:read", punchClockAPI, "See the devices registered as kiosks.", false},
	{"punchclockkioskdevice:create", punchClockAPI, "Register a device as a kiosk.", false},
	{"punchclockkioskdevice:delete", punchClockAPI, "Remove a kiosk device.", false},

	{"absence:read", absenceAPI, "See holidays, other absence and account balances.", false},
	{"absence:create", absenceAPI, "Record new absence.", false},
	{"absence:update", absenceAPI, "Change recorded absence.", false},
	{"absencesettings:read", absenceAPI, "See how absence is set up, such as its account types.", false},
	{"absencesettings:create", absenceAPI, "Add to the absence set-up.", false},
	{"absencesettings:update", absenceAPI, "Change the absence set-up.", false},
	{"absencesettings:delete", absenceAPI, "Delete parts of the absence set-up.", false},

	{"payrates:read", "Pay", "See hourly pay rates.", false},
	{"payrates:update", "Pay", "Change hourly pay rates.", false},
	{"salaries:read", "Pay", "See fixed salaries.", false},
	{"salaries:update", "Pay", "Change fixed salaries.", false},

	{"payroll:read", "Payroll", "See what each employee has earned in a period.", false},

	{"revenue:read", "Revenue", "See revenue figures and the units they belong to.", false},
	{"revenue:update", "Revenue", "Change revenue figures.", false},
	{"revenue:delete", "Revenue", "Delete revenue figures.", false},
	{"revenue:set", "Revenue", "Report revenue, for instance from a till system.", false},

	{"contractrules:read", "Contract rules", "See the rules on contracted hours and who has which.", false},
	{"contractrules:update", "Contract rules", "Change which contract rule applies to an employee.", false},

	{"securitygroups:read", securityAPI, "See the security groups that decide who may do what.", false},
	{"securitygroupmembership:read", securityAPI, "See who is in each security group.", false},
	{"securitygroupmembership:update", securityAPI, "Put people into security groups, giving them rights.", false},
	{"securitygroupmembership:delete", securityAPI, "Take people out of security groups.", false},

	{"datacenter:read", "Data Center", "See data held in the portal's Data Center.", false},
	{"datacenter:create", "Data Center", "Send data to the portal's Data Center.", false},

	{"portal:create", "Portal", "Create new portals.", false},
}
