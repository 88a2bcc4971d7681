package planday

// Scope is one permission that an app can ask for.
type Scope struct {
	Name        string `json:"name"`
	API         string `json:"api"`
	Description string `json:"description"`
	Sensitive   bool   `json:"sensitive"`
}

// The headings under which scopes are grouped, where code needs to tell them apart.
const (
	hr        = "HR"
	sensitive = "HR, sensitive"
	schedule  = "Scheduling"
	clock     = "Punch clock"
	absence   = "Absence"
	security  = "Security groups"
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
	{"employee:read", hr, "See employees: names, contact details, departments and groups.", false},
	{"employee:create", hr, "Add new employees to the portal.", false},
	{"employee:update", hr, "Change the details of existing employees.", false},
	{"employee:deactivate", hr, "Deactivate employees, which ends their access to the portal.", false},
	{"employee:history", hr, "See how each employee's record has changed over time.", false},
	{"department:read", hr, "See the portal's departments.", false},
	{"department:create", hr, "Add departments.", false},
	{"department:update", hr, "Rename or renumber departments.", false},
	{"department:delete", hr, "Delete departments.", false},
	{"employeegroup:read", hr, "See employee groups, such as kitchen or reception.", false},
	{"employeegroup:create", hr, "Add employee groups.", false},
	{"employeegroup:update", hr, "Change employee groups.", false},
	{"employeegroup:delete", hr, "Delete employee groups.", false},
	{"skill:read", hr, "See the skills that employees can hold.", false},
	{"skill:create", hr, "Define new skills.", false},
	{"skill:update", hr, "Change existing skills.", false},
	{"skill:delete", hr, "Delete skills.", false},
	{"employeetype:read", hr, "See the types of employment, such as full time or seasonal.", false},

	{"bankaccount:read", sensitive, "See employees' bank account details.", true},
	{"bankaccount:create", sensitive, "Give a bank account when adding an employee.", true},
	{"bankaccount:update", sensitive, "Change the bank account an employee is paid into.", true},
	{"birthdate:read", sensitive, "See employees' dates of birth.", true},
	{"birthdate:create", sensitive, "Give a date of birth when adding an employee.", true},
	{"birthdate:update", sensitive, "Change an employee's date of birth.", true},
	{"ssn:read", sensitive, "See employees' social security numbers.", true},
	{"ssn:create", sensitive, "Give a social security number when adding an employee.", true},
	{"ssn:update", sensitive, "Change an employee's social security number.", true},

	{"shift:read", schedule, "See the schedule: who works where and when.", false},
	{"shift:create", schedule, "Put new shifts on the schedule.", false},
	{"shift:update", schedule, "Change or reassign shifts.", false},
	{"shift:delete", schedule, "Take shifts off the schedule.", false},
	{"shiftposition:read", schedule, "See the positions that shifts are planned for.", false},
	{"shiftposition:create", schedule, "Add positions to the schedule.", false},
	{"shiftposition:update", schedule, "Change positions.", false},
	{"shiftposition:delete", schedule, "Delete positions.", false},
	{"shifttype:read", schedule, "See shift types, such as training or on call.", false},
	{"shifttype:create", schedule, "Define new shift types.", false},
	{"shifttype:update", schedule, "Change shift types.", false},
	{"shifttype:delete", schedule, "Delete shift types.", false},
	{"timeandcost:read", schedule, "See scheduled hours and what they cost in wages.", false},

	{"punchclockshift:read", clock, "See when employees punched in and out.", false},
	{"punchclockshift:create", clock, "Punch employees in and out.", false},
	{"punchclockkioskprofile:read", clock, "See the settings that punch clock kiosks use.", false},
	{"punchclockkioskprofile:create", clock, "Add settings for punch clock kiosks.", false},
	{"punchclockkioskdevice:read", clock, "See the devices registered as kiosks.", false},
	{"punchclockkioskdevice:create", clock, "Register a device as a kiosk.", false},
	{"punchclockkioskdevice:delete", clock, "Remove a kiosk device.", false},

	{"absence:read", absence, "See holidays, other absence and account balances.", false},
	{"absence:create", absence, "Record new absence.", false},
	{"absence:update", absence, "Change recorded absence.", false},
	{"absencesettings:read", absence, "See how absence is set up, such as its account types.", false},
	{"absencesettings:create", absence, "Add to the absence set-up.", false},
	{"absencesettings:update", absence, "Change the absence set-up.", false},
	{"absencesettings:delete", absence, "Delete parts of the absence set-up.", false},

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

	{"securitygroups:read", security, "See the security groups that decide who may do what.", false},
	{"securitygroupmembership:read", security, "See who is in each security group.", false},
	{"securitygroupmembership:update", security, "Put people into security groups, giving them rights.", false},
	{"securitygroupmembership:delete", security, "Take people out of security groups.", false},

	{"datacenter:read", "Data Center", "See data held in the portal's Data Center.", false},
	{"datacenter:create", "Data Center", "Send data to the portal's Data Center.", false},

	{"portal:create", "Portal", "Create new portals.", false},
}
